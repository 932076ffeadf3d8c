#include "core/document/fixture_settings.h"

#include <fmt/format.h>

namespace burin {

void FixtureSettings::declare(Form& form) {
    using enum ParameterType;
    form.group("Fixture")
        .add(name, Text, "name", "Name", std::string(), "What you call this fixture.")
        .add(enabled, Flag, "enabled", "In use", true, "Whether operations avoid it and the proof checks it.")
        .choice(shape, {Shape::Vice, Shape::Box, Shape::File, Shape::Base}, "shape", "Kind",
                "vice=Vice|box=Box|file=Imported body|base=Stock left to grip",
                "A vice closes on the stock. A box stands for a clamp, a stop or the table. Stock left to grip is what "
                "lies in its box and outside the part's outline.")
        .number(setup, Integer, "setup", "Only in set-up", 0, 0, 9999,
                "On three axes, the one clamping that it is used in; 0 is the upright one.")
        .unset("All set-ups")
        .group("Shape")
        .choice(closingAxis, {1, 0}, "closes_along", "Closes along", "y=Y, front to back|x=X, left to right",
                "The direction in which the jaws press on the stock.")
        .when("shape", "vice")
        .length(grip, "grip", "Grip", 4, 0, 1000, "How far the jaws reach up from the bottom of the stock.")
        .when("shape", "vice")
        .length(jawWidth, "jaw_width", "Jaw width", 0, 1, 5000, "The length of the jaws along the stock.")
        .unset("As the stock")
        .when("shape", "vice")
        .length(jawThickness, "jaw_thickness", "Jaw thickness", 25, 1, 1000,
                "From the gripping face to the back of a jaw.")
        .when("shape", "vice")
        .length(jawHeight, "jaw_height", "Jaw height", 30, 1, 1000, "From the bed of the vice to the top of the jaws.")
        .when("shape", "vice")
        .add(box, Box, "box", "Corners", {}, "The box's corners in work coordinates.")
        .unset("Not given")
        .when("shape", "box|base")
        .add(file, Path, "file", "File", {}, "A mesh or a CAD file of the clamp.")
        .unset("None")
        .when("shape", "file")
        .choice(workUnit, {std::nullopt, LengthUnit::Millimetre, LengthUnit::Inch}, "frame", "Coordinates",
                "part=As the part's file|mm=Work, millimetres|inch=Work, inches",
                "A body drawn round the part takes the part's units and placing.")
        .when("shape", "file")
        .number(turn, Angle, "turn", "Rotation", 0, -360, 360,
                "Rotates the body about the work origin, anticlockwise from above.")
        .when("shape", "file")
        .add(shift, Point, "shift", "Shift", std::vector<double>{0, 0, 0}, "Moves the body after turning it.")
        .when("shape", "file");
}

const schema::Specs& schema::fixture() { return specsOf<FixtureSettings>(); }

Parameters& appendFixture(Job& job, std::string_view shape) {
    Parameters fixture(schema::fixture());
    fixture.parse("shape", shape);
    const std::string word = shape == "vice" ? "Vice" : shape == "box" ? "Clamp" : shape == "base" ? "Grip" : "Body";
    const auto taken = [&](const std::string& name) {
        return std::ranges::any_of(job.fixtures, [&](const Parameters& other) { return other.text("name") == name; });
    };
    std::string name = word;
    for (int serial = 2; taken(name); ++serial) name = fmt::format("{} {}", word, serial);
    fixture.set("name", name);
    return job.fixtures.emplace_back(std::move(fixture));
}

}  // namespace burin
