#include "core/document/job.h"
#include "core/document/schema.h"
#include "core/io/drawing/drawing_file.h"
#include "core/base/error.h"
#include "core/pipeline/imported.h"

namespace burin {
namespace {

using enum ParameterType;
using schema::Declare;

Declare beginOperation() {
    Declare list;
    list.group("Operation")
        .add(Text, "name", "Name", std::string(), "Shown in the job and in the program's comments.")
        .number(Integer, "tool", "Tool", 1, 1, 9999, "The number of the tool that cuts.")
        .number(Integer, "setup", "Set-up", 1, 1, 9999, "The number of the further set-up that it works in.")
        .unset("Upright")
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

void declareLimits(Declare& list, bool withBottom = true) {
    list.group("Limits");
    if (withBottom)
        list.length("bottom", "Bottom", 0, -1e6, 1e6, "The tip goes no lower than this height.")
            .unset("Part's lowest point");
    list.add(Rectangle, "boundary", "Boundary", {}, "The tool's axis cuts only inside this rectangle.")
        .unset("Whole part")
        .add(Path, "boundary_file", "Boundary drawing", {},
             "The tool's axis cuts only inside this DXF, SVG or JSON region, in work coordinates.")
        .unset("None")
        .length("holder_clearance", "Holder clearance", 0.5, 0, 100,
                "The shank and holder keep this far from the part.");
}

void declareDirection(Declare& list) {
    list.choice("direction", "Direction", "climb=Climb|conventional=Conventional",
                "Which way the tool goes along the material, with the spindle turning clockwise.");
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

OperationKind waterlineKind() {
    Declare list = beginOperation();
    declareScallop(list);
    list.length("stepdown", "Stepdown", 0, 0.001, 1000, "The most between two levels, in place of the scallop.")
        .unset("From scallop")
        .add(Flag, "floors", "Levels at floors", true, "Adds a level on each flat floor, so that walls end cleanly.");
    declareDirection(list);
    declareAllowance(list, 0);
    declareLimits(list);
    list.number(Angle, "min_slope", "Least slope", 0, 0, 90, "Flatter areas are left out. 0 is level, 90 upright.")
        .number(Angle, "max_slope", "Greatest slope", 90, 0, 90, "Steeper areas are left out.");
    declareLinking(list);
    list.number(Angle, "ramp_angle", "Ramp angle", 10, 0.1, 45, "The slope of the way from one level to the next.");
    declareLead(list);
    return {"waterline", "Waterline finish", "Finishes steep walls level by level.", endOperation(list)};
}

OperationKind autoKind() {
    Declare list = beginOperation();
    declareScallop(list);
    list.length("stepover", "Stepover", 0, 0.001, 1000,
                "The distance between passes on a plane, in place of the scallop.")
        .unset("From scallop")
        .number(Angle, "angle", "Angle", 0, -360, 360,
                "The direction of the passes on shallow areas, anticlockwise from X.");
    declareAllowance(list, 0);
    declareLimits(list);
    list.length("rest_of", "Rest of a ball of", 0, 0.01, 1000,
                "The diameter of a larger ball that has finished the part. Only what it could not touch is cut.")
        .unset("Whole surface")
        .add(Flag, "skip_floors", "Skip finished floors", false,
             "Leaves out level faces where the stock is already down to them.");
    declareLinking(list);
    declareLead(list);
    return {"auto", "Finish",
            "Finishes the whole surface: waterline on the steep, parallel on the shallow, then the creases.",
            endOperation(list)};
}

OperationKind pencilKind() {
    Declare list = beginOperation();
    list.number(Angle, "crease_angle", "Least crease angle", 25, 15, 170, "Gentler creases are left out.");
    declareAllowance(list, 0);
    declareLimits(list);
    declareLinking(list);
    declareLead(list);
    return {"pencil", "Pencil finish", "Cleans the creases, where the cutter touches the part twice.",
            endOperation(list)};
}

void declareClearing(Declare& list) {
    list.length("stepover", "Stepover", 0, 0.001, 1000, "The distance between rings, up to 95% of the diameter.")
        .unset("45% of the diameter")
        .length("stepdown", "Stepdown", 0, 0.001, 1000, "No cut is deeper than this.")
        .unset("A third of the diameter");
    declareDirection(list);
}

schema::Specs endClearing(Declare& list) {
    declareLinking(list);
    list.choice("entry", "Entry", "helix=Helix|ramp=Ramp",
                "The way down into closed stock. Where a helix does not fit, the tool ramps.")
        .number(Angle, "ramp_angle", "Ramp angle", 3, 0.1, 45, "No descent into stock is steeper than this.")
        .group("Feeds and speed")
        .number(Number, "heavy_feed", "Heavy cuts, % of feed", 50, 1, 100,
                "The feed for entries, full-width cuts and tight corners, as a percentage of the feed.");
    return endOperation(list);
}

OperationKind roughKind() {
    Declare list = beginOperation();
    declareClearing(list);
    declareAllowance(list, 0.3);
    declareLimits(list);
    return {"rough", "Rough",
            "Clears the stock down to the part, level by level. After a larger tool, it cuts only what that one left.",
            endClearing(list), true};
}

OperationKind floorsKind() {
    Declare list = beginOperation();
    list.length("stepover", "Stepover", 0, 0.001, 1000,
                "The distance between rings, up to 90% of the cutter's flat end.")
        .unset("65% of the flat end")
        .length("rough_allowance", "Roughing left", 0.3, 0.001, 100,
                "The allowance of the roughing before it, which stays on the walls.");
    declareDirection(list);
    declareAllowance(list, 0);
    declareLimits(list);
    declareLinking(list);
    return {"floors", "Finish floors", "Skims the level faces with the flat cutter that roughed them.",
            endOperation(list), true};
}

OperationKind pocketKind() {
    Declare list = beginOperation();
    list.group("Region")
        .choice("source", "From", "drawing=A drawing|slice=A slice of the part|face=A face of the part",
                "What gives the pocket's outline.")
        .add(Path, "region", "Drawing", {}, "A DXF, SVG or JSON region, in work coordinates.")
        .unset("None")
        .when("source", "drawing")
        .add(Text, "layer", "Layers", std::string(), "The layers to read, between commas. All when empty.")
        .when("source", "drawing")
        .choice("drawing_units", "Drawing units", "file=As in the file|mm=Millimetres|inch=Inches|m=Metres",
                "What one unit of the drawing is.")
        .when("source", "drawing")
        .length("gap", "Close gaps up to", DrawingOptions().gap, 0, 10,
                "Ends of curves this near each other are joined.")
        .when("source", "drawing")
        .length("depth", "Depth", 3, 0.001, 10000, "How far the floor lies below Z0.")
        .when("source", "drawing")
        .length("slice_z", "Slice at Z", 0, -1e6, 1e6, "The hollows in this plane are pocketed down to it.")
        .when("source", "slice")
        .add(Point, "face", "Point on the face", std::vector<double>{0, 0, 0},
             "The level face at this point is pocketed down to itself.")
        .when("source", "face")
        .group("Passes");
    declareClearing(list);
    list.length("wall_pass", "Wall finishing pass", 0.2, 0, 10,
                "The width of a last, light pass along the walls. 0 for none.")
        .length("allowance", "Allowance", 0, 0, 100, "Material left on the walls and the floor.");
    declareLimits(list, false);
    return {"pocket", "Pocket", "Clears a region from a drawing, a slice or a face, round its islands.",
            endClearing(list), true};
}

OperationKind blendKind() {
    Declare list = beginOperation();
    for (const auto& [word, heading] : {std::pair("first", "First surface"), {"second", "Second surface"}}) {
        const std::string source = word + std::string("_source"), at = word + std::string("_at");
        list.group(heading)
            .choice(source.c_str(), "From", "file=A file|area=An area of the part|paint=Paint on the part",
                    "What gives the surface.")
            .add(Path, word, "File", {}, "APT, G-code, columns of x y z [i j k], or a mesh, in work coordinates.")
            .unset("None")
            .when(source.c_str(), "file")
            .add(Point, at.c_str(), "Point in the area", {},
                 "The surface is the mesh around this point, up to its creases.")
            .unset("None")
            .when(source.c_str(), "area")
            .add(Text, (word + std::string("_paint")).c_str(), "Strokes", std::string(),
                 "Such as \"face X,Y,Z; brush X,Y,Z,RADIUS\", in the part file's coordinates. A minus before a stroke "
                 "erases.")
            .when(source.c_str(), "paint");
    }
    list.group("Blend")
        .length("radius", "Radius", 5, 0.01, 10000, "The radius of the ball that rolls between the surfaces.")
        .choice("side", "Kind", "auto=As they meet|concave=Concave fillet|convex=Convex round",
                "Whether the blend fills a corner or takes an edge off.")
        .add(Flag, "extend", "Extend to the ends", true,
             "Where one surface ends up to a radius before the other, the blend goes on to the other's end.")
        .add(Flag, "join", "Fillet joins the part", true,
             "The job's other operations then leave a concave fillet standing.")
        .group("Passes")
        .choice("path", "Path", "section=Across the blend|sweep=Along the blend|cartesian=On planes",
                "How the passes lie on the blend.")
        .number(Angle, "angle", "Angle", 0, -360, 360, "The direction of the planes, anticlockwise from X.")
        .unset("As the inputs")
        .when("path", "cartesian")
        .add(Flag, "merge", "With the inputs' passes", true, "Cuts the inputs' own passes too, up to the blend.")
        .when("path", "cartesian");
    declareScallop(list);
    declareAllowance(list, 0);
    list.group("Reading the surfaces")
        .choice("data", "Data", "auto=As in the file|cl=CL data|cc=CC data",
                "CL data is the tip of a ball, with any tool axis. CC data is a contact point and its normal.")
        .length("data_cutter", "Its ball's diameter", 6, 0, 1000, "The cutter that the CL data was made for.")
        .unset("As in the file")
        .choice("flip", "Flip", "none=Neither|first=The first|second=The second|both=Both",
                "Puts the material on the other side of a surface.")
        .number(Angle, "crease_angle", "Crease angle", 20, 0.1, 179, "An area ends where the mesh bends by this much.");
    declareLimits(list);
    declareLinking(list);
    return {"blend", "Blend", "Cuts a fillet or a round between two surfaces, given as tool paths, meshes or areas.",
            endOperation(list)};
}

OperationKind drillKind() {
    Declare list = beginOperation();
    list.length("least_depth", "Cavities deeper than", 3, 0.01, 1000, "Shallower cavities get no hole.")
        .length("peck", "Peck", 0, 0.01, 1000, "The tool comes out to clear chips after each such depth.")
        .unset("The diameter");
    declareAllowance(list, 0.3);
    declareLimits(list);
    declareLinking(list);
    return {"drill", "Drill entries",
            "Drills at the lowest point of each cavity. Roughing with a narrower tool then goes down these holes.",
            endOperation(list), true};
}

}  // namespace

std::span<const OperationKind> operationKinds() {
    static const std::vector<OperationKind> kinds{roughKind(),    autoKind(),   waterlineKind(),
                                                  parallelKind(), pencilKind(), pocketKind(),
                                                  drillKind(),    blendKind(),  floorsKind()};
    return kinds;
}

const OperationKind& operationKind(std::string_view key) {
    if (key == importedKind().key) return importedKind();
    const auto found = std::ranges::find(operationKinds(), key, &OperationKind::key);
    if (found == operationKinds().end()) throw InputError(fmt::format("there is no operation of the kind \"{}\"", key));
    return *found;
}

Operation& addOperation(Job& job, std::string_view kind, int toolNumber) {
    const OperationKind& declared = operationKind(kind);
    const auto taken = [&](const std::string& name) {
        return std::ranges::any_of(job.operations,
                                   [&](const Operation& o) { return o.parameters.text("name") == name; });
    };
    std::string name = declared.label;
    for (int serial = 2; taken(name); ++serial) name = fmt::format("{} {}", declared.label, serial);
    Operation operation{declared.key, Parameters(declared.parameters)};
    operation.parameters.set("name", name);
    operation.parameters.set("tool", double(toolNumber));
    for (const Parameters& tool : job.tools)
        for (const char* const key : {"feed", "plunge_feed", "speed"})
            if (tool.number("number") == toolNumber && tool.isSet(key) && operation.parameters.declares(key))
                operation.parameters.set(key, tool.get(key));
    return job.operations.emplace_back(std::move(operation));
}

}  // namespace burin
