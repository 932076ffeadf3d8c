#include "core/operations/blend_source.h"

#include <fmt/format.h>

#include <numeric>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/blend/canvas.h"
#include "core/blend/trim.h"
#include "core/document/keys.h"
#include "core/document/part_file.h"
#include "core/io/mesh/mesh_file.h"
#include "core/nc/read/machining_file.h"
#include "core/strategy/finishing/contact_passes.h"

namespace burin {
namespace {

std::string surfaceWord(int surface) { return surface == 0 ? "first" : "second"; }

Tool blendTool(const Job& job, std::size_t operation) {
    return toolNumbered(job, int(job.operations[operation].parameters.number("tool")));
}

BlendSurface surfaceOfPart(const Parameters& parameters, const Workpiece& workpiece, const std::string& word,
                           const Context& context) {
    if (!workpiece.surface)
        throw InputError(fmt::format("the {} surface is an area of the part, but the job has no part", word));
    const TriangleMesh& mesh = workpiece.surface->mesh();
    const double creaseAngle = parameters.number("crease_angle");
    BlendSurface surface{.name = "the " + word + " area", .ofPart = true};
    try {
        if (parameters.text(word + "_source") == "area")
            surface.sheet = sheetFromMesh(
                mesh, areaWithinCreases(mesh, parameters.vector(word + "_at"), creaseAngle, context), context);
        else
            surface.sheet =
                sheetFromPaint(mesh, transformed(readStrokes(parameters.text(word + "_paint")), workpiece.placement),
                               creaseAngle, context, cadFacesOf(workpiece));
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", surface.name, error.what()));
    }
    return surface;
}

BlendSurface surfaceOfFile(const std::string& path, const MachiningFileOptions& options, const Context& context) {
    BlendSurface surface{.name = path};
    std::function<Sheet()> make;
    if (isMeshFile(path)) {
        MeshFile file = readMesh(path, context.stage(0, 0.4));
        surface.warnings = std::move(file.warnings);
        make = [&, welded = Surface(std::move(file.mesh), context.stage(0.4, 0.7))] {
            std::vector<std::uint32_t> all(welded.mesh().triangles.size());
            std::iota(all.begin(), all.end(), 0);
            return sheetFromMesh(welded.mesh(), all, context);
        };
    } else {
        MachiningFile file = readMachiningData(path, options, context.stage(0, 0.6));
        surface.warnings = std::move(file.warnings);
        make = [&, data = std::move(file.data)] { return sheetFromData(data, context.stage(0.6, 1)); };
    }
    try {
        surface.sheet = make();
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", path, error.what()));
    }
    for (std::string& warning : surface.warnings) warning = fmt::format("{}: {}", path, warning);
    return surface;
}

}  // namespace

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
    const Parameters& parameters = job.operations[operation].parameters;
    const std::string word = surfaceWord(surface);
    const std::string& source = parameters.text(word + "_source");
    if (textOf(parameters.get(word + (source == "file" ? "" : source == "area" ? "_at" : "_paint"))).empty())
        throw InputError(fmt::format("choose the {} surface", word));
    const std::string& data = parameters.text("data");
    MachiningFileOptions options{data == "cl"   ? DataKind::Locations
                                 : data == "cc" ? DataKind::Contacts
                                                : DataKind::AsInFile};
    if (parameters.isSet("data_cutter")) options.cutterRadius = parameters.number("data_cutter") / 2;
    options.assumedRadius = blendTool(job, operation).diameter / 2;
    BlendSurface loaded = source == "file" ? surfaceOfFile(parameters.text(word), options, context)
                                           : surfaceOfPart(parameters, workpiece, word, context);
    if (parameters.text("flip") == word || parameters.text("flip") == "both")
        loaded.sheet = flipped(std::move(loaded.sheet));
    return std::make_shared<BlendSurface>(std::move(loaded));
}

Blends blendsOf(const Job& job, std::size_t operation, const BlendSurfaces& surfaces, const Context& context) {
    const Parameters& parameters = job.operations[operation].parameters;
    const std::string& side = parameters.text("side");
    const BlendSettings settings{.radius = parameters.number("radius"),
                                 .side = side == "concave"  ? BlendSide::Concave
                                         : side == "convex" ? BlendSide::Convex
                                                            : BlendSide::Either,
                                 .tolerance = job.output.number("tolerance"),
                                 .extend = parameters.flag("extend")};
    try {
        Blends blends = findBlends(surfaces[0]->sheet, surfaces[1]->sheet, settings, context);
        for (const int k : {1, 0})
            blends.warnings.insert(blends.warnings.begin(), surfaces[k]->warnings.begin(), surfaces[k]->warnings.end());
        return blends;
    } catch (const InputError& error) {
        throw InputError(fmt::format("{} and {}: {}", surfaces[0]->name, surfaces[1]->name, error.what()));
    }
}

BlendPasses blendPassesOf(const Job& job, std::size_t operation, const BlendSurfaces& surfaces, const Blends& blends,
                          const Context& context) {
    const Parameters& parameters = job.operations[operation].parameters;
    const Tool tool = blendTool(job, operation);
    if (tool.shape != ToolShape::Ball) throw InputError("a blend is cut with a ball cutter, not with " + specOf(tool));
    const std::string& path = parameters.text("path");
    BlendPassSettings settings{.path = path == "sweep"       ? BlendPath::Sweep
                                       : path == "cartesian" ? BlendPath::Cartesian
                                                             : BlendPath::Section,
                               .cutterRadius = tool.diameter / 2 + parameters.number("allowance"),
                               .scallop = parameters.number("scallop"),
                               .tolerance = job.output.number("tolerance"),
                               .merge = parameters.flag("merge")};
    if (parameters.isSet("angle")) settings.angle = parameters.number("angle");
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
    shape.blends = blendsOf(job, operation, shape.surfaces, context.stage(0.6, 0.8));
    shape.solid = blendedSolid(shape.blends.list, apart, workpiece.surface ? &workpiece.surface->mesh() : nullptr,
                               job.output.number("tolerance"), context);
    shape.solid.append(fillets);
    shape.tree = std::make_shared<HeightTree>(shape.solid, context.stage(0.85, 1));
    return shape;
}

bool joinsThePart(const Operation& operation) {
    return operation.kind == "blend" && operation.parameters.flag("enabled") && operation.parameters.flag("join");
}

TriangleMesh filletOf(const Job& job, std::size_t operation, const Workpiece& workpiece, const Context& context) {
    try {
        const BlendSurfaces surfaces{loadBlendSurface(job, operation, 0, workpiece, context),
                                     loadBlendSurface(job, operation, 1, workpiece, context)};
        const Blends blends = blendsOf(job, operation, surfaces, context);
        return blends.list[0].offset > 0 ? blendMeshOf(job, blends) : TriangleMesh();
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", job.operations[operation].parameters.text("name"), error.what()));
    }
}

Planned planBlend(const Job& job, std::size_t operation, const BlendShape& shape, Machining machining,
                  const Context& context) {
    // Machining data tells nothing of a table under it, and the tip of a ball on a slope lies below its contact.
    if (!job.part.isSet("file") && !job.operations[operation].parameters.isSet("bottom")) machining.bottom = -kInfinity;
    const BlendPasses passes = blendPassesOf(job, operation, shape.surfaces, shape.blends, context.stage(0, 0.2));
    Planned planned = planContactPasses(machining, passes.list, context.stage(0.2, 1));
    for (const std::vector<std::string>* more : {&passes.warnings, &shape.blends.warnings})
        planned.warnings.insert(planned.warnings.begin(), more->begin(), more->end());
    return planned;
}

TriangleMesh blendMeshOf(const Job& job, const Blends& blends) {
    return meshOf(blends.list, job.output.number("tolerance") / 10);
}

}  // namespace burin
