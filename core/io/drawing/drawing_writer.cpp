#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/number.h"
#include "core/io/drawing/drawing_file.h"
#include "core/io/drawing/layer_text.h"

namespace burin {
namespace {

/// Arcs become chords when a tolerance is given.
std::vector<CurveLayer> layersOfRegions(std::span<const Region> regions, std::optional<double> tolerance) {
    std::vector<CurveLayer> layers;
    for (const Region& region : regions) {
        CurveLayer layer{std::to_string(layers.size() + 1)};
        for (const Loop& loop : region.loops)
            layer.curves.push_back({tolerance ? loopThrough(flatten(loop, *tolerance)) : loop});
        layers.push_back(std::move(layer));
    }
    return layers;
}

std::string regionAsJson(const Region& region, double tolerance) {
    std::vector<std::string> loops;
    for (const Polyline2& loop : flatten(region, tolerance)) {
        std::vector<std::string> points;
        for (const Vec2& point : loop)
            points.push_back(fmt::format("[{},{}]", formatNumber(point.x()), formatNumber(point.y())));
        loops.push_back(fmt::format("[{}]", fmt::join(points, ",")));
    }
    return fmt::format("{{\"loops\":[{}]}}\n", fmt::join(loops, ",\n"));
}

}  // namespace

void writeDrawing(const std::filesystem::path& path, std::span<const Region> regions, double tolerance) {
    const std::string extension = extensionOf(path);
    if (extension == ".dxf") return writeFileAtomically(path, layersAsDxf(layersOfRegions(regions, std::nullopt)));
    if (extension == ".svg") return writeFileAtomically(path, layersAsSvg(layersOfRegions(regions, tolerance)));
    if (extension != ".json") throw InputError(path.string() + ": regions are written as .dxf, .svg or .json");
    if (regions.size() != 1)
        throw InputError(path.string() + ": a .json file holds one region; write several as .dxf or .svg");
    writeFileAtomically(path, regionAsJson(regions[0], tolerance));
}

}  // namespace burin
