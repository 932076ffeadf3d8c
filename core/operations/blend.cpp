#include "core/operations/blend.h"

#include <fmt/format.h>

#include "core/blend/trim.h"
#include "core/document/keys.h"
#include "core/operations/pass_settings.h"
#include "core/strategy/finishing/contact_passes.h"

namespace burin {
namespace {

void declareBlendSource(Form& form, BlendSource& from, const char* word, const char* heading) {
    using enum ParameterType;
    using enum BlendSource::Kind;
    const std::string source = word + std::string("_source"), at = word + std::string("_at");
    form.group(heading)
        .choice(from.kind, {File, Area, Painted}, source.c_str(), "From",
                "file=A file|area=An area of the part|paint=Paint on the part", "What gives the surface.")
        .add(from.file, Path, word, "File", {},
             "APT, G-code, columns of x y z [i j k], or a mesh, in work coordinates.")
        .unset("None")
        .when(source.c_str(), "file")
        .add(from.at, Point, at.c_str(), "Point in the area", {},
             "The surface is the mesh around this point, up to its creases.")
        .unset("None")
        .when(source.c_str(), "area")
        .add(from.paint, Text, (word + std::string("_paint")).c_str(), "Strokes", std::string(),
             "Such as \"face X,Y,Z; brush X,Y,Z,RADIUS\", in the part file's coordinates. A minus before a stroke "
             "erases.")
        .when(source.c_str(), "paint");
}

struct BlendOperation : OperationSettings {
    using Flips = std::array<bool, 2>;

    std::array<BlendSource, 3> sources;
    double radius = 0, scallop = 0, creaseAngle = 0;
    BlendSide side = BlendSide::Either;
    bool extend = true, join = true, merge = true;
    BlendPath path = BlendPath::Section;
    std::optional<double> angle, dataCutter, endRadius;
    bool roundJoins = false;
    DataKind data = DataKind::AsInFile;
    Flips flips{};

    void declare(Form& form) override {
        using enum ParameterType;
        declareHead(form);
        declareBlendSource(form, sources[0], "first", "First surface");
        declareBlendSource(form, sources[1], "second", "Second surface");
        declareBlendSource(form, sources[2], "third", "Third surface, for a ball corner");
        form.group("Blend")
            .length(radius, "radius", "Radius", 5, 0.01, 10000,
                    "The radius of the ball that rolls between the surfaces.")
            .length(endRadius, "end_radius", "Radius at the end", 5, 0.01, 10000,
                    "The radius changes evenly to this along the blend.")
            .unset("The same")
            .choice(side, {BlendSide::Either, BlendSide::Concave, BlendSide::Convex}, "side", "Kind",
                    "auto=As they meet|concave=Concave fillet|convex=Convex round",
                    "Whether the blend fills a corner or takes an edge off.")
            .add(extend, Flag, "extend", "Extend to the ends", true,
                 "Where one surface ends up to a radius before the other, the blend goes on to the other's end.")
            .add(join, Flag, "join", "Fillet joins the part", true,
                 "The job's other operations then leave a concave fillet standing.")
            .add(roundJoins, Flag, "round_joins", "Round joins the part", false,
                 "The set-up's other operations then cut the part with a convex round on it.")
            .group("Passes")
            .choice(path, {BlendPath::Section, BlendPath::Sweep, BlendPath::Cartesian}, "path", "Path",
                    "section=Across the blend|sweep=Along the blend|cartesian=On planes",
                    "How the passes lie on the blend.")
            .number(angle, Angle, "angle", "Angle", 0, -360, 360, "The direction of the planes, anticlockwise from X.")
            .unset("As the inputs")
            .when("path", "cartesian")
            .add(merge, Flag, "merge", "With the inputs' passes", true,
                 "Cuts the inputs' own passes too, up to the blend.")
            .when("path", "cartesian");
        declareScallop(form, scallop);
        declareAllowance(form, 0);
        form.group("Reading the surfaces")
            .choice(data, {DataKind::AsInFile, DataKind::Locations, DataKind::Contacts}, "data", "Data",
                    "auto=As in the file|cl=CL data|cc=CC data",
                    "CL data is the tip of a ball, with any tool axis. CC data is a contact point and its normal.")
            .length(dataCutter, "data_cutter", "Its ball's diameter", 6, 0, 1000,
                    "The cutter that the CL data was made for.")
            .unset("As in the file")
            .choice(flips, {Flips{false, false}, Flips{true, false}, Flips{false, true}, Flips{true, true}}, "flip",
                    "Flip", "none=Neither|first=The first|second=The second|both=Both",
                    "Puts the material on the other side of a surface.")
            .number(creaseAngle, Angle, "crease_angle", "Crease angle", 20, 0.1, 179,
                    "An area ends where the mesh bends by this much.");
        declareLimits(form);
        declareLinking(form);
        declareFeeds(form);
    }

    OperationShape shapeIn(const OperationPlace& place, const TriangleMesh& added,
                           const Context& context) const override {
        const auto shape =
            std::make_shared<const BlendShape>(blendShapeOf(place.job, place.index, place.workpiece, context, added));
        const auto zone = std::make_shared<const BlendZone>(shape->blends.list);
        OperationShape made{
            .solid = {shape, &shape->solid},
            .tree = shape->tree,
            .normalUnder = [shape, zone](const Vec3& centre, double reach,
                                         double slack) { return zone->normalUnder(centre, reach, slack); },
            .own = shape};
        if (roundJoins && shape->blends.list[0].offset < 0)
            made.carve = [shape, tolerance = toleranceOf(place.job)](const TriangleMesh& part, const Context& within) {
                return blendedSolid(shape->blends.list, {}, &part, tolerance, within);
            };
        return made;
    }

    StrategyResult plan(const Machining& machining, const OperationInputs& inputs,
                        const Context& context) const override {
        return planBlend(inputs.place.job, inputs.place.index, blendIn(inputs.shape), machining, context);
    }

    bool addsToPart() const override { return join; }

    TriangleMesh addition(const OperationPlace& place, const Context& context) const override {
        return filletOf(place.job, place.index, place.workpiece, context);
    }
};

BlendOperation blendAt(const Job& job, std::size_t operation) {
    return settingsFrom<BlendOperation>(job.operations[operation].parameters);
}

std::string surfaceWord(int surface) { return surface == 0 ? "first" : surface == 1 ? "second" : "third"; }

}  // namespace

OperationKind blendKind() {
    return declaredBy<BlendOperation>(
        {.key = "blend",
         .label = "Blend",
         .help = "Cuts a fillet or a round between two surfaces, given as tool paths, meshes or areas.",
         .mayAddToPart = true});
}

std::string blendSurfaceKey(const Job& job, std::size_t operation, int surface) {
    const Parameters& parameters = job.operations[operation].parameters;
    const std::string word = surfaceWord(surface);
    std::string key = placementKeyOf(job);
    for (const std::string& name : {word, word + "_source", word + "_at", word + "_paint"})
        key += valueKey(parameters, name);
    for (const char* const name : {"crease_angle", "data", "data_cutter", "flip"}) key += valueKey(parameters, name);
    for (const Parameters& tool : job.tools)
        if (tool.number("number") == parameters.number("tool")) key += valueKey(tool, "diameter");
    return key;
}

std::shared_ptr<const BlendSurface> loadBlendSurface(const Job& job, std::size_t operation, int surface,
                                                     const Workpiece& workpiece, const Context& context) {
    const BlendOperation blend = blendAt(job, operation);
    MachiningFileOptions options{blend.data};
    if (blend.dataCutter) options.cutterRadius = *blend.dataCutter / 2;
    options.assumedRadius = toolNumbered(job, blend.tool).diameter / 2;
    BlendSurface loaded = readBlendSurface(blend.sources.at(surface), surfaceWord(surface), workpiece,
                                           blend.creaseAngle, options, context);
    if (surface < 2 && blend.flips.at(surface)) loaded.sheet = flipped(std::move(loaded.sheet));
    return std::make_shared<BlendSurface>(std::move(loaded));
}

std::shared_ptr<const BlendSurface> loadThirdSurface(const Job& job, std::size_t operation, const Workpiece& workpiece,
                                                     const Context& context) {
    const BlendSource source = blendAt(job, operation).sources[2];
    return source.kind == BlendSource::Kind::File && !source.file
               ? nullptr
               : loadBlendSurface(job, operation, 2, workpiece, context);
}

Blends blendsOf(const Job& job, std::size_t operation, const BlendSurfaces& surfaces, const Context& context,
                const BlendSurface* third) {
    const BlendOperation blend = blendAt(job, operation);
    const BlendSettings settings{.radius = blend.radius,
                                 .side = blend.side,
                                 .tolerance = toleranceOf(job),
                                 .extend = blend.extend,
                                 .endRadius = blend.endRadius};
    try {
        Blends blends = third != nullptr ? findCornerBlends({&surfaces[0]->sheet, &surfaces[1]->sheet, &third->sheet},
                                                            settings, context)
                                         : findBlends(surfaces[0]->sheet, surfaces[1]->sheet, settings, context);
        for (const int k : {1, 0})
            blends.warnings.insert(blends.warnings.begin(), surfaces[k]->warnings.begin(), surfaces[k]->warnings.end());
        return blends;
    } catch (const InputError& error) {
        throw InputError(fmt::format("{} and {}: {}", surfaces[0]->name, surfaces[1]->name, error.what()));
    }
}

BlendPasses blendPassesOf(const Job& job, std::size_t operation, const BlendSurfaces& surfaces, const Blends& blends,
                          const Context& context) {
    const BlendOperation blend = blendAt(job, operation);
    const Tool tool = toolNumbered(job, blend.tool);
    if (tool.shape != ToolShape::Ball && tool.shape != ToolShape::Bull)
        throw InputError("a blend is cut with a ball or a bull-nose cutter, not with " + specOf(tool));
    BlendPassSettings settings{
        .path = blend.path,
        .cutterRadius = (tool.shape == ToolShape::Bull ? tool.cornerRadius : tool.diameter / 2) + blend.allowance,
        .scallop = blend.scallop,
        .tolerance = toleranceOf(job),
        .merge = blend.merge};
    if (blend.angle) settings.angle = *blend.angle;
    return blendPasses(blends.list, {&surfaces[0]->sheet, &surfaces[1]->sheet}, settings, context);
}

BlendShape blendShapeOf(const Job& job, std::size_t operation, const Workpiece& workpiece, const Context& context,
                        const TriangleMesh& fillets) {
    BlendShape shape;
    std::array<const Sheet*, 2> apart{};
    for (int k = 0; k < 2; ++k) {
        shape.surfaces[k] = loadBlendSurface(job, operation, k, workpiece, context.stage(0.3 * k, 0.3 * (k + 1)));
        if (!shape.surfaces[k]->ofPart) apart[k] = &shape.surfaces[k]->sheet;
    }
    const auto third = loadThirdSurface(job, operation, workpiece, context.stage(0.6, 0.6));
    shape.blends = blendsOf(job, operation, shape.surfaces, context.stage(0.6, 0.8), third.get());
    shape.solid = blendedSolid(shape.blends.list, apart, workpiece.surface ? &workpiece.surface->mesh() : nullptr,
                               toleranceOf(job), context);
    if (third && !third->ofPart)
        shape.solid.append(
            blendedSolid(shape.blends.list, {&third->sheet, nullptr}, nullptr, toleranceOf(job), context));
    shape.solid.append(fillets);
    shape.tree = std::make_shared<HeightTree>(shape.solid, context.stage(0.85, 1));
    return shape;
}

const BlendShape& blendIn(const OperationShape& shape) {
    return *std::any_cast<const std::shared_ptr<const BlendShape>&>(shape.own);
}

TriangleMesh filletOf(const Job& job, std::size_t operation, const Workpiece& workpiece, const Context& context) {
    try {
        const BlendSurfaces surfaces{loadBlendSurface(job, operation, 0, workpiece, context),
                                     loadBlendSurface(job, operation, 1, workpiece, context)};
        const Blends blends =
            blendsOf(job, operation, surfaces, context, loadThirdSurface(job, operation, workpiece, context).get());
        return blends.list[0].offset > 0 ? blendMeshOf(job, blends) : TriangleMesh();
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", nameOf(job.operations[operation]), error.what()));
    }
}

StrategyResult planBlend(const Job& job, std::size_t operation, const BlendShape& shape, Machining machining,
                         const Context& context) {
    // Machining data tells nothing of a table under it, and the tip of a ball on a slope lies below its contact.
    if (partFileOf(job).empty() && !blendAt(job, operation).bottom) machining.bottom = -kInfinity;
    const BlendPasses passes = blendPassesOf(job, operation, shape.surfaces, shape.blends, context.stage(0, 0.2));
    StrategyResult planned = planContactPasses(machining, passes.list, context.stage(0.2, 1));
    for (const std::vector<std::string>* more : {&passes.warnings, &shape.blends.warnings})
        planned.warnings.insert(planned.warnings.begin(), more->begin(), more->end());
    return planned;
}

TriangleMesh blendMeshOf(const Job& job, const Blends& blends) { return meshOf(blends.list, toleranceOf(job) / 10); }

}  // namespace burin
