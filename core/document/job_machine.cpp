#include "core/document/job_machine.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/document/keys.h"

namespace burin {
namespace {

/// The other controls count thousandths of a degree.
bool takesFineAngles(const Job& job) { return job.output.text("post") == "linuxcnc"; }

constexpr const char* kTables = "xyzac|xyzbc";

/// `keys` are those of the axis's sense, wrap, clamp and release.
void declareRotary(Form& form, RotarySettings& axis, const std::array<const char*, 4>& keys) {
    using enum RotaryWrap;
    form.choice(axis.reversed, {false, true}, keys[0], "Sense", "iso=By ISO 841|reversed=Reversed",
                "Which way the control counts this axis. Its limits are in the control's own numbers.")
        .when("machine", kTables)
        .choice(axis.wrap, {None, Signed, Rollover, Modulo}, keys[1], "Wrap",
                "none=None|signed=The sign is the way|rollover=Rolls over|modulo=Only 0 to 360",
                "Where -90 ends: at -90 with none; at 90 where the sign is the way, as with LinuxCNC's "
                "WRAPPED_ROTARY; at 270 on an axis that rolls over; or in an alarm.")
        .when("machine", kTables)
        .number(axis.clamp, ParameterType::Integer, keys[2], "Clamp, M", 10, 10, 9999,
                "The number of the M code that clamps this axis. It is written after each index.")
        .unset("None")
        .when("machine", kTables)
        .number(axis.release, ParameterType::Integer, keys[3], "Release, M", 11, 10, 9999,
                "The number of the M code that releases this axis. It is written before each index.")
        .unset("None")
        .when("machine", kTables);
}

void declareTableControl(Form& form, MachineSettings& machine) {
    declareRotary(form.group("Tilting axis"), machine.tilt, {"tilt_sense", "tilt_wrap", "tilt_clamp", "tilt_release"});
    declareRotary(form.group("C axis"), machine.turn, {"turn_sense", "turn_wrap", "turn_clamp", "turn_release"});
    form.group("LinuxCNC")
        .choice(machine.startsInTipControl, {false, true}, "starts_in", "Starts in",
                "axes=Plain axes|tip=Tool-tip control",
                "LinuxCNC's xyzac-trt-kins and xyzbc-trt-kins start in tool-tip control unless they are loaded with "
                "identityfirst. A program then switches it off, and on again at its end.")
        .when("machine", kTables)
        .number(machine.tipControlOn, ParameterType::Integer, "tip_on", "Tool-tip control, M", 428, 10, 9999,
                "The number of the M code that starts tool-tip control.")
        .when("starts_in", "tip")
        .number(machine.tipControlOff, ParameterType::Integer, "tip_off", "Plain axes, M", 429, 10, 9999,
                "The number of the M code that ends tool-tip control.")
        .when("starts_in", "tip");
}

void declareLayout(Form& form, MachineSettings& machine) {
    using enum RotaryMount;
    form.group("Layout")
        .choice(machine.mount, {Table, Mixed, Head}, "rotaries", "Rotary axes",
                "table=Both in the table|mixed=Head tilts, table rotates|head=Both in the head",
                "What carries the two rotary axes.")
        .when("machine", kTables)
        .length(machine.tiltAxisHeight, "tilt_axis_height", "Tilt axis height", 0, -1e4, 1e4,
                "How far the trunnion's axis lies above the table's face.")
        .when("machine", kTables)
        .length(machine.tiltAxisOffset, "tilt_axis_offset", "Tilt axis offset", 0, -1e4, 1e4,
                "How far the trunnion's axis passes from the C axis: along Y for A, and along X for B.")
        .when("machine", kTables)
        .length(machine.pivotLength, "pivot_length", "Pivot length", 0, 0, 1e4,
                "From the pivot of a tilting head to the face of the holder.")
        .when("rotaries", "mixed|head");
    const char* const zero = "Where the work origin lies from the centre of the table's face.";
    form.group("Work origin on the table");
    for (const auto& [axis, key, label] :
         {std::tuple(0, "zero_table_x", "X"), {1, "zero_table_y", "Y"}, {2, "zero_table_z", "Z"}})
        form.length(machine.zeroOnTable[axis], key, label, 0, -1e4, 1e4, zero).when("machine", kTables);
}

void declareBodies(Form& form, MachineSettings& machine) {
    using enum ParameterType;
    const char* const mesh = "A mesh file, in the same coordinates.";
    form.group("Machine bodies")
        .add(machine.table.shapes, Text, "table_body", "Table", std::string(),
             "What rotates with the part, from the centre of the table's face: cylinder:D,z0,z1 or "
             "box:x0,y0,z0,x1,y1,z1, between semicolons.")
        .when("machine", kTables)
        .add(machine.table.mesh, Path, "table_mesh", "Table mesh", {}, mesh)
        .unset("None")
        .when("machine", kTables)
        .add(machine.trunnion.shapes, Text, "trunnion_body", "Trunnion", std::string(),
             "What carries the table and does not rotate with it, as it stands level. It is written as the table is.")
        .when("machine", kTables)
        .add(machine.trunnion.mesh, Path, "trunnion_mesh", "Trunnion mesh", {}, mesh)
        .unset("None")
        .when("machine", kTables)
        .add(
            machine.head.shapes, Text, "head_body", "Spindle head", std::string(),
            "Written as the table is, from the middle of the holder's face. Each body counts as the cylinder round it.")
        .add(machine.head.mesh, Path, "head_mesh", "Head mesh", {}, mesh)
        .unset("None");
}

Linkage linkageOf(const MachineSettings& machine) {
    const Vec3 centre = -Vec3(machine.zeroOnTable.data());
    Linkage linkage{.mount = machine.mount};
    if (machine.mount != RotaryMount::Head) linkage.turnPivot = withZ(xy(centre), 0);
    if (machine.mount != RotaryMount::Table) {
        linkage.length = machine.pivotLength;
        return linkage;
    }
    const int across = machine.axes == Machine::Xyzac ? 1 : 0;
    linkage.tiltPivot[across] = centre[across] + machine.tiltAxisOffset;
    linkage.tiltPivot.z() = centre.z() + machine.tiltAxisHeight;
    return linkage;
}

CodePair codePairOf(std::optional<int> on, std::optional<int> off, std::string_view keys) {
    constexpr int kProgramEnd = 30;
    if (!on || !off || on == off) throw InputError(fmt::format("the machine needs two different M codes for {}", keys));
    if (on == kProgramEnd || off == kProgramEnd)
        throw InputError(fmt::format("M30 ends a program, so the machine cannot have it among {}", keys));
    return {*on, *off};
}

RotaryAxis rotaryAxisOf(const RotarySettings& given, std::string_view keys) {
    RotaryAxis axis{given.reversed, given.wrap};
    if (given.clamp || given.release) axis.clamp = codePairOf(given.clamp, given.release, keys);
    return axis;
}

/// By ISO 841, from the control's own numbers.
std::pair<double, double> isoLimits(const RotarySettings& axis, double least, double most) {
    return axis.reversed ? std::pair(-most, -least) : std::pair(least, most);
}

}  // namespace

void MachineSettings::declare(Form& form) {
    using enum ParameterType;
    form.group("Machine")
        .add(name, Text, "machine_name", "Name", std::string(), "What you call this machine.")
        .choice(axes, {Machine::ThreeAxis, Machine::Xyzac, Machine::Xyzbc}, "machine", "Axes",
                "3axis=Three axes|xyzac=A/C trunnion|xyzbc=B/C trunnion",
                "With three axes each set-up is clamped anew and has its own program. With rotary axes, "
                "all set-ups are in one program.");
    form.group("Rotary axes")
        .number(mostTilt, Angle, "max_tilt", "Greatest tilt", 90, 0, 180,
                "How far the table tilts from level, the positive way.")
        .when("machine", kTables)
        .number(leastTilt, Angle, "least_tilt", "Least tilt", 0, -180, 0, "How far the table tilts the negative way.")
        .when("machine", kTables)
        .number(leastTurn, Angle, "least_turn", "Least C", 0, -9999, 0, "How far the table rotates the negative way.")
        .unset("Endless")
        .when("machine", kTables)
        .number(mostTurn, Angle, "most_turn", "Greatest C", 0, 0, 9999, "How far the table rotates the positive way.")
        .unset("Endless")
        .when("machine", kTables);
    declareLayout(form, *this);
    declareTableControl(form, *this);
    const char* const travel = "The length of the axis's stroke. A program that needs more is refused.";
    form.group("Travels");
    form.length(travels[0], "travel_x", "X", 0, 1, 1e5, travel).unset("Not checked");
    form.length(travels[1], "travel_y", "Y", 0, 1, 1e5, travel).unset("Not checked");
    form.length(travels[2], "travel_z", "Z", 0, 1, 1e5, travel).unset("Not checked");
    form.group("Maximum feed and speed")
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
                "How fast the table rotates, in degrees a second.")
        .when("machine", kTables);
    const char* const zero = "How far the work origin lies from the low end of this travel.";
    form.group("Work origin in the travels");
    form.length(zeros[0], "zero_x", "X0", 0, -1e5, 1e5, zero).unset("Where it fits");
    form.length(zeros[1], "zero_y", "Y0", 0, -1e5, 1e5, zero).unset("Where it fits");
    form.length(zeros[2], "zero_z", "Z0", 0, -1e5, 1e5,
                "How far the work origin lies above the lowest place that the holder's face can reach.")
        .unset("Where it fits");
    declareBodies(form, *this);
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
    const auto [leastTilt, mostTilt] = isoLimits(machine.tilt, machine.leastTilt, machine.mostTilt);
    const auto [leastTurn, mostTurn] =
        isoLimits(machine.turn, machine.leastTurn.value_or(-kInfinity), machine.mostTurn.value_or(kInfinity));
    return Kinematics(machine.axes, {leastTilt, mostTilt, leastTurn, mostTurn, !takesFineAngles(job)});
}

TableConventions tableConventionsOf(const Job& job) {
    const auto machine = settingsFrom<MachineSettings>(job.output);
    if (machine.axes == Machine::ThreeAxis) return {};
    TableConventions table{{rotaryAxisOf(machine.tilt, "tilt_clamp and tilt_release"),
                            rotaryAxisOf(machine.turn, "turn_clamp and turn_release")}};
    // Counted the other way round, an endless axis must still be written within one turn.
    if (RotaryAxis& turn = table.axes[1];
        turn.reversed && turn.wrap == RotaryWrap::None && !machine.leastTurn && !machine.mostTurn)
        turn.wrap = RotaryWrap::Rollover;
    if (machine.startsInTipControl)
        table.tipControl = codePairOf(machine.tipControlOn, machine.tipControlOff, "tip_on and tip_off");
    table.linkage = linkageOf(machine);
    return table;
}

Vec3 tableAnglesFor(const Job& job, const Vec3& direction) { return kinematicsOf(job).anglesFor(direction); }

std::string machineKeyOf(const Job& job) {
    std::string key = valueKey(job.output, "post") + valueKey(job.output, "post_file");
    for (const ParameterSpec& spec : specsOf<MachineSettings>()) key += valueKey(job.output, spec.key);
    return key;
}

std::string tableKeyOf(const Job& job) {
    std::string key = takesFineAngles(job) ? "fine\n" : "";
    for (const char* const name :
         {"machine", "max_tilt", "least_tilt", "least_turn", "most_turn", "tilt_sense", "turn_sense"})
        key += valueKey(job.output, name);
    return key;
}

}  // namespace burin
