#include "core/document/schema.h"

#include "core/base/number.h"
#include "core/document/job_machine.h"

namespace burin::schema {

using enum ParameterType;

Declare& Declare::group(const char* name) {
    group_ = name;
    return *this;
}

Declare& Declare::add(ParameterType type, const char* key, const char* label, Value initial, const char* help) {
    specs_.push_back({key, label, group_, type, std::move(initial), help});
    return *this;
}

Declare& Declare::number(ParameterType type, const char* key, const char* label, double initial, double least,
                         double most, const char* help) {
    add(type, key, label, initial, help);
    specs_.back().least = least;
    specs_.back().most = most;
    return *this;
}

Declare& Declare::length(const char* key, const char* label, double initial, double least, double most,
                         const char* help) {
    return number(Length, key, label, initial, least, most, help);
}

Declare& Declare::choice(const char* key, const char* label, const char* choices, const char* help) {
    add(ParameterType::Choice, key, label, std::string(split(choices, '=')[0]), help);
    for (const std::string_view each : split(choices, '|'))
        specs_.back().choices.push_back({std::string(split(each, '=')[0]), std::string(split(each, '=')[1])});
    return *this;
}

Declare& Declare::unset(const char* words) {
    specs_.back().initial = {};
    specs_.back().unset = words;
    return *this;
}

Declare& Declare::when(const char* key, const char* among) {
    specs_.back().shownWhen.key = key;
    for (const std::string_view each : split(among, '|')) specs_.back().shownWhen.among.emplace_back(each);
    return *this;
}

const Specs& part() {
    static const Specs specs =
        Declare()
            .group("Part")
            .add(Path, "file", "File", {},
                 "The surface to machine: STEP, IGES, 3MF, STL, OBJ, PLY, OFF or a compound surface.")
            .unset("No part")
            .add(Text, "compound", "Edited surface", {}, "A compound surface's text, which stands in for its file.")
            .when("units", "none")  // It has an editor of its own.
            .choice("units", "Units", "mm=Millimetres|inch=Inches|m=Metres",
                    "What one unit of the file is. STEP, IGES and 3MF state their own.")
            .number(Number, "scale", "Scale", 1, 1e-6, 1e6, "Enlarges the part, as for a mould's shrinkage.")
            .add(Text, "bodies", "Bodies", {},
                 "The bodies of an assembly that make the part, by number or name: 1,3-5.")
            .unset("All")
            .when("units", "none")  // The window has check boxes for it.
            .done();
    return specs;
}

const Specs& setup() {
    static const Specs specs =
        Declare()
            .group("Orientation")
            .add(Direction, "up", "Up", std::vector<double>{0, 0, 1},
                 "The direction in the file that points to the spindle.")
            .number(Angle, "turn", "Turn", 0, -360, 360, "Turns the part on the table, anticlockwise from above.")
            .group("Work origin")
            .choice("origin", "Origin",
                    "file=As in the file|top-centre=Top of the part, centre|top-corner=Top of the part, front left|"
                    "bottom-centre=Bottom of the part, centre|bottom-corner=Bottom of the part, front left|"
                    "stock-centre=Top of the stock, centre|stock-corner=Top of the stock, front left|point=A point",
                    "Where X0 Y0 Z0 is set on the machine.")
            .add(Point, "origin_point", "Point", std::vector<double>{0, 0, 0},
                 "The origin in the file's axes, in millimetres.")
            .when("origin", "point")
            .group("Safety")
            .length("safe_height", "Safe height", 5, 0.1, 1000,
                    "How far above the part and the stock each operation starts and ends, and above the fixtures.")
            .length("clearance", "Clearance", 2, 0.1, 100,
                    "Rapids keep this far from the part and the stock. On a part that is already roughed, it must "
                    "be more than what roughing left.")
            .length("fixture_clearance", "Fixture clearance", 1, 0.1, 100,
                    "All of the tool keeps this far from a vice or a clamp.")
            .done();
    return specs;
}

const Specs& furtherSetup() {
    static const Specs specs =
        Declare()
            .group("Set-up")
            .add(Text, "name", "Name", std::string(), "What you call this set-up.")
            .number(Integer, "number", "Number", 1, 1, 9999, "Operations name their set-up by this.")
            .add(Direction, "direction", "Direction", std::vector<double>{0, 0, 1},
                 "From the tip toward the spindle, in work coordinates.")
            .choice("area", "Finishes", "own=What earlier set-ups left|all=All that it reaches",
                    "The area that finishing operations keep to in this set-up.")
            .done();
    return specs;
}

const Specs& stock() {
    static const Specs specs =
        Declare()
            .group("Stock")
            .choice("shape", "Shape", "auto=Automatic|roughed=Already roughed|box=Box|cylinder=Cylinder",
                    "The material before the first operation. Automatic is a box when the job roughs or pockets, and "
                    "otherwise takes the part as already roughed.")
            .length("margin", "Side margin", 0, 0, 1000, "How far the stock stands out around the part.")
            .when("shape", "auto|box|cylinder")
            .length("top_margin", "Top margin", 0, 0, 1000, "How far the stock stands above the part.")
            .when("shape", "auto|box|cylinder")
            .add(Box, "box", "Corners", {},
                 "The stock's corners in work coordinates, in place of the margins. A cylinder fits inside them.")
            .unset("From the margins")
            .when("shape", "auto|box|cylinder")
            .done();
    return specs;
}

const Specs& tool() {
    static const Specs specs =
        Declare()
            .group("Tool")
            .add(Text, "name", "Name", std::string(), "What you call this tool.")
            .number(Integer, "number", "Number", 1, 1, 9999, "The T number on the machine.")
            .group("Cutter")
            .choice("shape", "Shape", "ball=Ball|flat=Flat|bull=Bull-nose|cone=Cone|taper=Tapered ball",
                    "The form of the cutting end.")
            .length("diameter", "Diameter", 6, 0.01, 1000, "The largest diameter that cuts.")
            .length("corner_radius", "Corner radius", 1, 0, 500, "The radius between the end and the side.")
            .when("shape", "bull")
            .number(Angle, "angle", "Included angle", 30, 0.1, 179, "The angle from one flank to the other.")
            .when("shape", "cone|taper")
            .length("tip_diameter", "Tip diameter", 1, 0.001, 1000, "The diameter of the ball at the tip.")
            .when("shape", "taper")
            .length("flat_tip_diameter", "Flat tip diameter", 0, 0.001, 1000, "The diameter of the flat at the tip.")
            .unset("Pointed")
            .when("shape", "cone")
            .length("flute_length", "Flute length", 0, 0.001, 2000, "No cut may be deeper than this.")
            .unset("Whole length")
            .group("Shank and holder")
            .length("shoulder_diameter", "Shoulder diameter", 0, 0.001, 2000,
                    "The diameter of a neck or shoulder between the flutes and the shank. It does not cut.")
            .unset("No shoulder")
            .length("shoulder_length", "Shoulder length", 0, 0.001, 2000, "From the tip to where the shoulder ends.")
            .unset("No shoulder")
            .length("shank_diameter", "Shank diameter", 0, 0.001, 2000,
                    "The diameter above the flutes and any shoulder.")
            .unset("As the cutter")
            .length("stickout", "Stick-out", 0, 0.001, 2000, "From the tip to the face of the holder.")
            .unset("Not given")
            .length("holder_diameter", "Holder diameter", 0, 0.001, 2000,
                    "The widest part of the holder or nut that comes near the work.")
            .unset("No holder")
            .add(Text, "holder_outline", "Holder outline", std::string(),
                 "Diameters at heights above the holder's face, in mm, such as 21@0/27@38/63@38. It takes the place of "
                 "the holder diameter.")
            .unset("A cylinder")
            .group("Cutting data")
            .number(Integer, "flute_count", "Flutes", 0, 1, 99, "The number of cutting edges.")
            .unset("Not given")
            .number(Feed, "feed", "Feed", 0, 1, 100000, "A new operation with this tool starts with this feed.")
            .unset("Not given")
            .number(Feed, "plunge_feed", "Plunge feed", 0, 1, 100000,
                    "A new operation with this tool starts with this plunge feed.")
            .unset("Not given")
            .number(Speed, "speed", "Spindle speed", 0, 1, 200000,
                    "A new operation with this tool starts with this speed.")
            .unset("Not given")
            .done();
    return specs;
}

const Specs& output() {
    static const Specs specs = [] {
        Declare list;
        list.group("Control")
            .choice("post", "Post",
                    "linuxcnc=LinuxCNC|grbl=Grbl|fanuc=Fanuc|haas=Haas|siemens=Siemens 840D|heidenhain=Heidenhain|"
                    "file=From a file",
                    "The control that will run the program, or a post file of your own.")
            .add(Path, "post_file", "Post file", {}, "An adjusted copy of one of the posts.")
            .unset("None")
            .when("post", "file")
            .number(Integer, "program_number", "Program number", 1001, 1, 99999,
                    "The O number. Further clampings count up from it.")
            .when("post", "fanuc|haas|file")
            .choice("nc_units", "Program units", "mm=Millimetres|inch=Inches", "The unit of the program's numbers.")
            .choice("work_offset", "Work offset", "G54=G54|G55=G55|G56=G56|G57=G57|G58=G58|G59=G59",
                    "The offset that holds the work origin.")
            .add(Flag, "home", "Rise to machine Z0", false,
                 "Writes G53 G0 Z0 before each tool change and at the end. Only for a homed machine whose Z0 is at "
                 "the top. The posts for Fanuc, Haas, Siemens and Heidenhain always rise.")
            .when("post", "linuxcnc|grbl|file")
            .group("Accuracy")
            .length("tolerance", "Tolerance", 0.01, 0.001, 1,
                    "The program as written cuts no deeper than this into the part.")
            .add(Flag, "arcs", "Fit arcs", true, "Writes G2 and G3 where they fit within the tolerance.");
        declareMachine(list);
        return list.done();
    }();
    return specs;
}

}  // namespace burin::schema
