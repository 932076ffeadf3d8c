#include "core/document/job_machine.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/document/keys.h"
#include "core/document/schema.h"
#include "core/document/setups.h"

namespace burin {
namespace {

constexpr double kAngleSlack = 1e-4;

/// The other controls count thousandths of a degree.
bool takesFineAngles(const Job& job) { return job.output.text("post") == "linuxcnc"; }

/// The same position of the table, within its limits and as near to `turn` as they allow.
std::optional<double> turnWithinLimits(const Parameters& output, double turn) {
    const double least = output.numberOr("least_turn", -kInfinity) - kAngleSlack;
    const double most = output.numberOr("most_turn", kInfinity) + kAngleSlack;
    for (const double laps : {0, 1, -1})
        if (const double each = turn + 360 * laps; each >= least && each <= most)
            return laps == 0 ? turn : parseNumber(formatNumber(each, kAngleDecimals));
    return std::nullopt;
}

}  // namespace

void schema::declareMachine(Declare& list) {
    using enum ParameterType;
    const char* const tables = "xyzac|xyzbc";
    list.group("Machine")
        .add(Text, "machine_name", "Name", std::string(), "What you call this machine.")
        .choice("machine", "Axes", "3axis=Three axes|xyzac=Table A and C|xyzbc=Table B and C",
                "With three axes each set-up is clamped anew and has its own program. A table turns about the work "
                "origin, and all set-ups are in one program.");
    list.group("Rotary axes")
        .number(Angle, "max_tilt", "Greatest tilt", 90, 0, 180, "How far the table tilts from level, the positive way.")
        .when("machine", tables)
        .number(Angle, "least_tilt", "Least tilt", 0, -180, 0, "How far the table tilts the negative way.")
        .when("machine", tables)
        .number(Angle, "least_turn", "Least C", 0, -9999, 0, "How far the table turns the negative way.")
        .unset("Endless")
        .when("machine", tables)
        .number(Angle, "most_turn", "Greatest C", 0, 0, 9999, "How far the table turns the positive way.")
        .unset("Endless")
        .when("machine", tables);
    const char* const travel = "The length of the axis's stroke. A program that needs more is refused.";
    list.group("Travels");
    list.length("travel_x", "X", 0, 1, 1e5, travel).unset("Not checked");
    list.length("travel_y", "Y", 0, 1, 1e5, travel).unset("Not checked");
    list.length("travel_z", "Z", 0, 1, 1e5, travel).unset("Not checked");
    list.group("Top feed and speed")
        .number(Feed, "top_feed", "Feed", 0, 1, 1e6, "The highest feed while cutting. A faster program is refused.")
        .unset("Not checked")
        .number(Speed, "top_speed", "Spindle speed", 0, 1, 1e6, "The spindle's highest. A faster program is refused.")
        .unset("Not checked");
    list.group("Cycle time")
        .number(Feed, "rapid_rate", "Rapids", 5000, 1, 1e6, "How fast each axis goes in a rapid.")
        .number(Number, "acceleration", "Accel., mm/s²", 500, 1, 1e5,
                "How quickly the tool gains and loses speed, in mm/s².")
        .number(Number, "tool_change", "Tool change, s", 8, 0, 3600, "The seconds from one tool's cut to the next's.")
        .number(Number, "rotary_rate", "Table, °/s", 60, 0.1, 1e4, "How fast the table turns, in degrees a second.")
        .when("machine", tables);
    const char* const zero = "How far the work origin lies from the low end of this travel.";
    list.group("Work origin in the travels");
    list.length("zero_x", "X0", 0, -1e5, 1e5, zero).unset("Where it fits");
    list.length("zero_y", "Y0", 0, -1e5, 1e5, zero).unset("Where it fits");
    list.length("zero_z", "Z0", 0, -1e5, 1e5,
                "How far the work origin lies above the lowest place that the holder's face can reach.")
        .unset("Where it fits");
}

bool describesMachine(const ParameterSpec& spec) {
    static const schema::Specs own = [] {
        schema::Declare list;
        schema::declareMachine(list);
        return list.done();
    }();
    return std::ranges::find(own, spec.key, &ParameterSpec::key) != own.end();
}

MachineLimits machineLimitsOf(const Job& job) {
    const MachineLimits modest;
    return {job.output.numberOr("top_feed", modest.topFeed), job.output.numberOr("top_speed", modest.topSpeed)};
}

Vec3 tableAnglesFor(const Job& job, const Vec3& direction) {
    Vec3 plain = anglesFor(machineOf(job), direction);
    if (!takesFineAngles(job)) plain = (plain * 1000).array().round() / 1000;
    if (std::fmod(plain.x() + plain.y(), 180) == 0) plain.z() = 0;
    const double tilt = plain.x() + plain.y();
    const double most = job.output.number("max_tilt");
    const double least = job.output.number("least_tilt");
    if (tilt > std::max(most, -least) + kAngleSlack)
        throw InputError(fmt::format("needs a tilt of {} degrees, and the machine's greatest is {}",
                                     formatNumber(tilt, 2), formatNumber(std::max(most, -least), 2)));
    if (const auto turn = turnWithinLimits(job.output, plain.z()); turn && tilt <= most + kAngleSlack)
        return {plain.x(), plain.y(), *turn};
    const double opposite = parseNumber(formatNumber(plain.z() + (plain.z() > 0 ? -180 : 180), kAngleDecimals)).value();
    if (const auto turn = turnWithinLimits(job.output, opposite); turn && tilt <= kAngleSlack - least)
        return {0.0 - plain.x(), 0.0 - plain.y(), *turn};
    throw InputError(fmt::format("needs the table at C{}, which is beyond its limits",
                                 formatNumber(tilt <= most + kAngleSlack ? plain.z() : opposite, 2)));
}

std::string tableKeyOf(const Job& job) {
    std::string key = takesFineAngles(job) ? "fine\n" : "";
    for (const char* const name : {"machine", "max_tilt", "least_tilt", "least_turn", "most_turn"})
        key += valueKey(job.output, name);
    return key;
}

}  // namespace burin
