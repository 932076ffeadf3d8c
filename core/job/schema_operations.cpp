#include "core/job/job.h"
#include "core/job/schema.h"

namespace burin {
namespace {

using enum ParameterType;
using schema::Declare;

Declare beginOperation() {
    Declare list;
    list.group("Operation")
        .add(Text, "name", "Name", std::string(), "Shown in the job and in the program's comments.")
        .number(Integer, "tool", "Tool", 1, 1, 9999, "The number of the tool that cuts.")
        .add(Flag, "enabled", "Enabled", true, "Whether the program includes this operation.")
        .group("Passes");
    return list;
}

void declareScallop(Declare& list) {
    list.length("scallop", "Scallop", 0.01, 0.0001, 10, "The height of the ridges left between passes.");
}

void declareAllowance(Declare& list, double initial) {
    list.length("allowance", "Allowance", initial, -5, 100, "Material left on the part for a later operation.");
}

void declareLimits(Declare& list) {
    list.group("Limits")
        .length("bottom", "Bottom", 0, -1e6, 1e6, "The tip goes no lower than this height.")
        .unset("Part's lowest point")
        .add(Rectangle, "boundary", "Boundary", {}, "The tool's axis cuts only inside this rectangle.")
        .unset("Whole part")
        .add(Path, "boundary_file", "Boundary drawing", {},
             "The tool's axis cuts only inside this DXF, SVG or JSON region, in work coordinates.")
        .unset("None")
        .length("holder_clearance", "Holder clearance", 0.5, 0, 100,
                "The shank and holder keep this far from the part.");
}

void declareLead(Declare& list) {
    list.length("lead", "Lead radius", 1, 0, 100, "The arc by which the tool comes into a pass and leaves it.");
}

void declareLinking(Declare& list) {
    list.group("Linking").choice("rapids", "Rapids", "local=Just above what is near|safe=At the safe height",
                                 "How high the tool travels between passes.");
}

schema::Specs endOperation(Declare& list) {
    return list.group("Feeds and speed")
        .number(Feed, "feed", "Feed", 1000, 1, 100000, "The feed while cutting.")
        .number(Feed, "plunge_feed", "Plunge feed", 300, 1, 100000, "The feed on the way down to a pass.")
        .number(Speed, "speed", "Spindle speed", 10000, 1, 200000, "Clockwise.")
        .choice("coolant", "Coolant", "off=Off|flood=Flood|mist=Mist", "The coolant for this operation.")
        .done();
}

OperationKind parallelKind() {
    Declare list = beginOperation();
    declareScallop(list);
    list.length("stepover", "Stepover", 0, 0.001, 1000, "The distance between passes, in place of the scallop.")
        .unset("From scallop")
        .number(Angle, "angle", "Angle", 0, -360, 360, "The direction of the passes, anticlockwise from X.")
        .choice("pattern", "Pattern", "zigzag=Zigzag|one-way=One way",
                "Whether the tool cuts on the way back too, or lifts and returns.");
    declareAllowance(list, 0);
    declareLimits(list);
    declareLinking(list);
    declareLead(list);
    return {"parallel", "Parallel finish", "Finishes shallow surfaces in straight, evenly spaced passes.",
            endOperation(list)};
}

}  // namespace

std::span<const OperationKind> operationKinds() {
    static const std::vector<OperationKind> kinds{parallelKind()};
    return kinds;
}

}  // namespace burin
