#include "core/document/job_machine.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/document/keys.h"

namespace burin {
namespace {

/// The other controls count thousandths of a degree.
bool takesFineAngles(const Job& job) { return job.output.text("post") == "linuxcnc"; }

}  // namespace

void MachineSettings::declare(Form& form) {
    using enum ParameterType;
    const char* const tables = "xyzac|xyzbc";
    form.group("Machine")
        .add(name, Text, "machine_name", "Name", std::string(), "What you call this machine.")
        .choice(axes, {Machine::ThreeAxis, Machine::Xyzac, Machine::Xyzbc}, "machine", "Axes",
                "3axis=Three axes|xyzac=Table A and C|xyzbc=Table B and C",
                "With three axes each set-up is clamped anew and has its own program. A table turns about the work "
                "origin, and all set-ups are in one program.");
    form.group("Rotary axes")
        .number(mostTilt, Angle, "max_tilt", "Greatest tilt", 90, 0, 180,
                "How far the table tilts from level, the positive way.")
        .when("machine", tables)
        .number(leastTilt, Angle, "least_tilt", "Least tilt", 0, -180, 0, "How far the table tilts the negative way.")
        .when("machine", tables)
        .number(leastTurn, Angle, "least_turn", "Least C", 0, -9999, 0, "How far the table turns the negative way.")
        .unset("Endless")
        .when("machine", tables)
        .number(mostTurn, Angle, "most_turn", "Greatest C", 0, 0, 9999, "How far the table turns the positive way.")
        .unset("Endless")
        .when("machine", tables);
    const char* const travel = "The length of the axis's stroke. A program that needs more is refused.";
    form.group("Travels");
    form.length(travels[0], "travel_x", "X", 0, 1, 1e5, travel).unset("Not checked");
    form.length(travels[1], "travel_y", "Y", 0, 1, 1e5, travel).unset("Not checked");
    form.length(travels[2], "travel_z", "Z", 0, 1, 1e5, travel).unset("Not checked");
    form.group("Top feed and speed")
        .number(topFeed, Feed, "top_feed", "Feed", 0, 1, 1e6,
                "The highest feed while cutting. A faster program is refused.")
        .unset("Not checked")
        .number(topSpeed, Speed, "top_speed", "Spindle speed", 0, 1, 1e6,
                "The spindle's highest. A faster program is refused.")
        .unset("Not checked")
        .number(spindlePower, Number, "spindle_power", "Power, kW", 0, 0.01, 1000,
                "What the spindle can give. A cut that needs more is a finding.")
        .unset("Not checked");
    form.group("Cycle time")
        .number(rapidRate, Feed, "rapid_rate", "Rapids", 5000, 1, 1e6, "How fast each axis goes in a rapid.")
        .number(acceleration, Number, "acceleration", "Accel., mm/s²", 500, 1, 1e5,
                "How quickly the tool gains and loses speed, in mm/s².")
        .number(toolChange, Number, "tool_change", "Tool change, s", 8, 0, 3600,
                "The seconds from one tool's cut to the next's.")
        .number(rotaryRate, Number, "rotary_rate", "Table, °/s", 60, 0.1, 1e4,
                "How fast the table turns, in degrees a second.")
        .when("machine", tables);
    const char* const zero = "How far the work origin lies from the low end of this travel.";
    form.group("Work origin in the travels");
    form.length(zeros[0], "zero_x", "X0", 0, -1e5, 1e5, zero).unset("Where it fits");
    form.length(zeros[1], "zero_y", "Y0", 0, -1e5, 1e5, zero).unset("Where it fits");
    form.length(zeros[2], "zero_z", "Z0", 0, -1e5, 1e5,
                "How far the work origin lies above the lowest place that the holder's face can reach.")
        .unset("Where it fits");
}

void schema::declareMachine(Declare& list) {
    Form form(list);
    MachineSettings().declare(form);
}

bool describesMachine(const ParameterSpec& spec) {
    const schema::Specs& own = specsOf<MachineSettings>();
    return std::ranges::find(own, spec.key, &ParameterSpec::key) != own.end();
}

MachineLimits machineLimitsOf(const Job& job) {
    const MachineLimits modest;
    return {job.output.numberOr("top_feed", modest.topFeed), job.output.numberOr("top_speed", modest.topSpeed)};
}

Kinematics kinematicsOf(const Job& job) {
    const auto machine = settingsFrom<MachineSettings>(job.output);
    return Kinematics(machine.axes, {machine.leastTilt, machine.mostTilt, machine.leastTurn.value_or(-kInfinity),
                                     machine.mostTurn.value_or(kInfinity), !takesFineAngles(job)});
}

Vec3 tableAnglesFor(const Job& job, const Vec3& direction) { return kinematicsOf(job).anglesFor(direction); }

std::string tableKeyOf(const Job& job) {
    std::string key = takesFineAngles(job) ? "fine\n" : "";
    for (const char* const name : {"machine", "max_tilt", "least_tilt", "least_turn", "most_turn"})
        key += valueKey(job.output, name);
    return key;
}

}  // namespace burin
