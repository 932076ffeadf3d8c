#include "core/document/schema.h"

namespace burin::schema {

const Specs& fixture() {
    using enum ParameterType;
    static const Specs specs =
        Declare()
            .group("Fixture")
            .add(Text, "name", "Name", std::string(), "What you call this fixture.")
            .add(Flag, "enabled", "In use", true, "Whether operations avoid it and the proof checks it.")
            .choice("shape", "Kind", "vice=Vice|box=Box|file=Imported body",
                    "A vice closes on the stock. A box stands for a clamp, a stop or the table.")
            .number(Integer, "setup", "Only in set-up", 0, 0, 9999,
                    "On three axes, the one clamping that it is used in; 0 is the upright one.")
            .unset("All set-ups")
            .group("Shape")
            .choice("closes_along", "Closes along", "y=Y, front to back|x=X, left to right",
                    "The direction in which the jaws press on the stock.")
            .when("shape", "vice")
            .length("grip", "Grip", 4, 0, 1000, "How far the jaws reach up from the bottom of the stock.")
            .when("shape", "vice")
            .length("jaw_width", "Jaw width", 0, 1, 5000, "The length of the jaws along the stock.")
            .unset("As the stock")
            .when("shape", "vice")
            .length("jaw_thickness", "Jaw thickness", 25, 1, 1000, "From the gripping face to the back of a jaw.")
            .when("shape", "vice")
            .length("jaw_height", "Jaw height", 30, 1, 1000, "From the bed of the vice to the top of the jaws.")
            .when("shape", "vice")
            .add(Box, "box", "Corners", {}, "The box's corners in work coordinates.")
            .unset("Not given")
            .when("shape", "box")
            .add(Path, "file", "File", {}, "A mesh or a CAD file of the clamp.")
            .unset("None")
            .when("shape", "file")
            .choice("frame", "Coordinates", "part=As the part's file|mm=Work, millimetres|inch=Work, inches",
                    "A body drawn round the part takes the part's units and placing.")
            .when("shape", "file")
            .number(Angle, "turn", "Turn", 0, -360, 360,
                    "Turns the body about the work origin, anticlockwise from above.")
            .when("shape", "file")
            .add(Point, "shift", "Shift", std::vector<double>{0, 0, 0}, "Moves the body after turning it.")
            .when("shape", "file")
            .done();
    return specs;
}

}  // namespace burin::schema
