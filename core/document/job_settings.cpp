#include "core/document/job_settings.h"
#include <fmt/format.h>
#include "core/io/text.h"

namespace burin {

void SetupSettings::declare(Form& form) {
    using enum ParameterType;
    form.group("Orientation")
        .add(up, Direction, "up", "Up", std::vector<double>{0, 0, 1},
             "The direction in the file that points to the spindle.")
        .number(turn, Angle, "turn", "Rotation", 0, -360, 360,
                "Rotates the part on the table, anticlockwise from above.")
        .group("Work origin")
        .choice(origin, "origin", "Origin",
                "file=As in the file|top-centre=Top of the part, centre|top-corner=Top of the part, front left|"
                "bottom-centre=Bottom of the part, centre|bottom-corner=Bottom of the part, front left|"
                "stock-centre=Top of the stock, centre|stock-corner=Top of the stock, front left|point=A point",
                "Where X0 Y0 Z0 is set on the machine.")
        .add(originPoint, Point, "origin_point", "Point", std::vector<double>{0, 0, 0},
             "The origin in the file's axes, in millimetres.")
        .when("origin", "point")
        .group("Safety")
        .length(safeHeight, "safe_height", "Safe height", 5, 0.1, 1000,
                "How far above the part and the stock each operation starts and ends, and above the fixtures.")
        .length(clearance, "clearance", "Clearance", 2, 0.1, 100,
                "Rapids keep this far from the part and the stock. On a part that is already roughed, it must "
                "be more than what roughing left.")
        .length(fixtureClearance, "fixture_clearance", "Fixture clearance", 1, 0.1, 100,
                "All of the tool keeps this far from a vice or a clamp.");
}

void FurtherSetupSettings::declare(Form& form) {
    using enum ParameterType;
    form.group("Set-up")
        .add(name, Text, "name", "Name", std::string(), "What you call this set-up.")
        .number(number, Integer, "number", "Number", 1, 1, 9999, "Operations name their set-up by this.")
        .add(direction, Direction, "direction", "Direction", std::vector<double>{0, 0, 1},
             "From the tip toward the spindle, in work coordinates.")
        .choice(ownArea, {true, false}, "area", "Finishes", "own=What earlier set-ups left|all=All that it reaches",
                "The area that finishing operations keep to in this set-up.")
        .group("Work origin")
        .choice(
            origin,
            {Origin::Shared, Origin::Jaw, Origin::StockCorner, Origin::StockCentre, Origin::PartCorner,
             Origin::PartCentre, Origin::Point},
            "origin", "Origin",
            "shared=That of Set-up 1|jaw=On the parallels, at the fixed jaw|stock-corner=Top of the stock, front left|"
            "stock-centre=Top of the stock, centre|bottom-corner=Bottom of the part, front left|bottom-centre=Bottom "
            "of the part, centre|point=A point",
            "Where X0 Y0 Z0 is set when the part is clamped anew. A tilting table keeps one origin.")
        .add(originPoint, Point, "origin_point", "Point", std::vector<double>{0, 0, 0},
             "The origin, in the coordinates of Set-up 1.")
        .when("origin", "point")
        .choice(workOffset, {std::nullopt, 54, 55, 56, 57, 58, 59}, "work_offset", "Work offset",
                "shared=That of Set-up 1|G54=G54|G55=G55|G56=G56|G57=G57|G58=G58|G59=G59",
                "The offset that holds this origin.");
}

void StockSettings::declare(Form& form) {
    using enum ParameterType;
    form.group("Stock")
        .choice(shape, {Shape::Automatic, Shape::Roughed, Shape::Box, Shape::Cylinder}, "shape", "Shape",
                "auto=Automatic|roughed=Already roughed|box=Box|cylinder=Cylinder",
                "The material before the first operation. Automatic is a box when the job roughs or pockets, and "
                "otherwise takes the part as already roughed.")
        .length(margin, "margin", "Side margin", 0, 0, 1000, "How far the stock stands out around the part.")
        .when("shape", "auto|box|cylinder")
        .length(topMargin, "top_margin", "Top margin", 0, 0, 1000, "How far the stock stands above the part.")
        .when("shape", "auto|box|cylinder")
        .add(box, Box, "box", "Corners", {},
             "The stock's corners in work coordinates, in place of the margins. A cylinder fits inside them.")
        .unset("From the margins")
        .when("shape", "auto|box|cylinder");
}

void LoadSettings::declare(Form& form) {
    using enum ParameterType;
    form.group("Load")
        .add(material, Text, "material", "Material", {},
             "A row of the table of materials. When it is stated, a cut that would break the tool or pass the "
             "spindle's power is refused. Otherwise such a cut in aluminium is warned of.")
        .unset("Not stated")
        .number(specificForce, Number, "specific_force", "Specific force", 0, 1, 20000,
                "Kienzle's kc1.1 in N/mm²: the force that cuts a chip 1 mm thick and 1 mm wide.")
        .unset("From the material")
        .number(forceExponent, Number, "force_exponent", "Force exponent", 0, 0, 0.9,
                "Kienzle's mc: how much harder a thin chip is to cut, for its size.")
        .unset("From the material")
        .number(
            scale, Number, "load_scale", "Load factor", 1, 0.05, 20,
            "Multiplies the estimated force. Raise it for worn tools, or lower it to what your spindle's meter shows.")
        .add(accepted, Text, "accept", "Accepted findings", {},
             "Findings of load and holding that you take on yourself, by name and between commas, such as breaks:T2. "
             "They are written in the program and on the sheet.")
        .unset("None");
}

void OutputSettings::declare(Form& form) {
    using enum ParameterType;
    form.group("Control")
        .choice(post, "post", "Post",
                "linuxcnc=LinuxCNC|grbl=Grbl|fanuc=Fanuc|haas=Haas|siemens=Siemens 840D|heidenhain=Heidenhain|"
                "file=From a file",
                "The control that will run the program, or a post file of your own.")
        .add(postFile, Path, "post_file", "Post file", {}, "An adjusted copy of one of the posts.")
        .unset("None")
        .when("post", "file")
        .number(programNumber, Integer, "program_number", "Program number", 1001, 1, 99999,
                "The O number. Further clampings count up from it.")
        .when("post", "fanuc|haas|file")
        .choice(unit, {LengthUnit::Millimetre, LengthUnit::Inch}, "nc_units", "Program units",
                "mm=Millimetres|inch=Inches", "The unit of the program's numbers.")
        .choice(workOffset, {54, 55, 56, 57, 58, 59}, "work_offset", "Work offset",
                "G54=G54|G55=G55|G56=G56|G57=G57|G58=G58|G59=G59", "The offset that holds the work origin.")
        .add(home, Flag, "home", "Retract to machine Z0", false,
             "Writes G53 G0 Z0 before each tool change and at the end. Only for a homed machine whose Z0 is at "
             "the top. The posts for Fanuc, Haas, Siemens and Heidenhain always retract.")
        .when("post", "linuxcnc|grbl|file")
        .add(toolFiles, Flag, "tool_files", "A file for each tool", false,
             "Starts a new file at each tool change, so that the tool can be changed and touched off in between.")
        .group("Accuracy")
        .length(tolerance, "tolerance", "Tolerance", 0.01, 0.001, 1,
                "The program as written cuts no deeper than this into the part.")
        .add(arcs, Flag, "arcs", "Fit arcs", true,
             "Writes G2 and G3 where they fit within the tolerance. Without it there are only straight moves.");
    load.declare(form);
    machine.declare(form);
}

std::vector<std::string> acceptedOf(const Job& job) {
    const std::string list = textOf(job.output.get("accept"));
    std::vector<std::string> names;
    for (const std::string_view name : split(list, ','))
        if (!trim(name).empty()) names.emplace_back(trim(name));
    return names;
}

Job withAccepted(Job job, const std::string& name, bool accepted) {
    std::vector<std::string> names = acceptedOf(job);
    std::erase(names, name);
    if (accepted) names.push_back(name);
    job.output.set("accept", names.empty() ? Value() : Value(fmt::format("{}", fmt::join(names, ", "))));
    return job;
}

double toleranceOf(const Job& job) { return job.output.number("tolerance"); }

Job withTolerance(Job job, double tolerance) {
    job.output.set("tolerance", tolerance);
    return job;
}

std::filesystem::path partFileOf(const Job& job) { return textOf(job.part.get("file")); }

const std::string& nameOf(const Operation& operation) { return operation.parameters.text("name"); }
bool isEnabled(const Operation& operation) { return operation.parameters.flag("enabled"); }
int toolNumberOf(const Operation& operation) { return int(operation.parameters.number("tool")); }

std::optional<int> setupNumberOf(const Operation& operation) {
    if (!operation.parameters.declares("setup") || !operation.parameters.isSet("setup")) return std::nullopt;
    return int(operation.parameters.number("setup"));
}

std::map<int, int> lengthOffsetsOf(const Job& job) {
    std::map<int, int> offsets;
    for (const Parameters& tool : job.tools)
        if (tool.isSet("length_offset")) offsets[numberOf(tool)] = int(tool.number("length_offset"));
    return offsets;
}

int numberOf(const Parameters& entry) { return int(entry.number("number")); }

}  // namespace burin
