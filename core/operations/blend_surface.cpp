#include "core/operations/blend_surface.h"

#include <fmt/format.h>
#include <numeric>

#include "core/base/error.h"
#include "core/blend/canvas.h"
#include "core/document/part_file.h"
#include "core/io/mesh/mesh_file.h"

namespace burin {
namespace {

BlendSurface surfaceOfPart(const BlendSource& source, const Workpiece& workpiece, const std::string& word,
                           double creaseAngle, const Context& context) {
    if (!workpiece.surface)
        throw InputError(fmt::format("the {} surface is an area of the part, but the job has no part", word));
    const TriangleMesh& mesh = workpiece.surface->mesh();
    BlendSurface surface{.name = "the " + word + " area", .ofPart = true};
    try {
        if (source.kind == BlendSource::Kind::Area)
            surface.sheet =
                sheetFromMesh(mesh, areaWithinCreases(mesh, source.at.value(), creaseAngle, context), context);
        else
            surface.sheet = sheetFromPaint(mesh, transformed(readStrokes(source.paint), workpiece.placement),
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

BlendSurface readBlendSurface(const BlendSource& source, const std::string& word, const Workpiece& workpiece,
                              double creaseAngle, const MachiningFileOptions& options, const Context& context) {
    using enum BlendSource::Kind;
    if (source.kind == File && source.file) return surfaceOfFile(*source.file, options, context);
    if ((source.kind == Area && source.at) || (source.kind == Painted && !source.paint.empty()))
        return surfaceOfPart(source, workpiece, word, creaseAngle, context);
    throw InputError(fmt::format("choose the {} surface", word));
}

}  // namespace burin
