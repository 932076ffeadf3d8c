#include "core/document/schema.h"

#include "core/base/number.h"
#include "core/document/job_settings.h"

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
            .choice("step_units", "STEP units", "file=As the file states|mm=Millimetres|inch=Inches|m=Metres",
                    "What one unit of a STEP file really is, where the file states it wrongly.")
            .number(Number, "scale", "Scale", 1, 1e-6, 1e6, "Enlarges the part, as for a mould's shrinkage.")
            .add(Text, "bodies", "Bodies", {},
                 "The bodies of an assembly that make the part, by number or name: 1,3-5.")
            .unset("All")
            .when("units", "none")  // The window has check boxes for it.
            .done();
    return specs;
}

const Specs& setup() { return specsOf<SetupSettings>(); }
const Specs& furtherSetup() { return specsOf<FurtherSetupSettings>(); }
const Specs& stock() { return specsOf<StockSettings>(); }
const Specs& output() { return specsOf<OutputSettings>(); }

const Specs& tool() {
    static const Specs specs =
        Declare()
            .group("Tool")
            .add(Text, "name", "Name", std::string(), "What you call this tool.")
            .number(Integer, "number", "Number", 1, 1, 9999, "The T number on the machine.")
            .number(Integer, "length_offset", "Length offset", 0, 1, 9999,
                    "The H number on a Fanuc or a Haas, where it is not the T number.")
            .unset("As the number")
            .group("Cutter")
            .choice("shape", "Shape",
                    "ball=Ball|flat=Flat|bull=Bull-nose|cone=Cone|taper=Tapered ball|drill=Drill|reamer=Reamer|"
                    "tap=Tap|threadmill=Thread mill|lollipop=Lollipop",
                    "The form of the cutting end. A face mill is flat; spot drills, chamfer and engraving cutters are "
                    "cones.")
            .length("diameter", "Diameter", 6, 0.01, 1000, "The largest diameter that cuts.")
            .length("corner_radius", "Corner radius", 1, 0, 500, "The radius between the end and the side.")
            .when("shape", "bull")
            .number(Angle, "angle", "Included angle", 30, 0.1, 179, "The angle from one flank to the other.")
            .when("shape", "cone|taper|drill")
            .length("pitch", "Pitch", 1, 0.05, 500, "From one turn of the thread to the next.")
            .when("shape", "tap|threadmill")
            .length("neck_diameter", "Neck diameter", 3, 0.001, 1000, "The diameter from the ball up to the holder.")
            .when("shape", "lollipop")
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

}  // namespace burin::schema
