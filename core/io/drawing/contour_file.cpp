#include "core/io/drawing/contour_file.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/file_set.h"
#include "core/base/number.h"
#include "core/io/drawing/layer_text.h"

namespace burin {
namespace {

std::vector<CurveLayer> layersOfLevels(std::span<const Level> levels) {
    std::vector<CurveLayer> layers;
    for (const Level& level : levels) {
        CurveLayer layer{"Z" + formatNumber(level.z), level.z};
        std::ranges::replace(layer.name, '.', '_');  // R12 allows no full stop in a name.
        for (const Contour& contour : level.contours)
            layer.curves.push_back({loopThrough(contour.points), contour.closed});
        layers.push_back(std::move(layer));
    }
    return layers;
}

}  // namespace

std::string contoursAsDxf(std::span<const Level> levels) { return layersAsDxf(layersOfLevels(levels)); }

std::string contoursAsSvg(std::span<const Level> levels) { return layersAsSvg(layersOfLevels(levels)); }

void checkContourPath(const std::filesystem::path& path) {
    if (extensionOf(path) != ".dxf" && extensionOf(path) != ".svg")
        throw InputError(fmt::format("{}: contours are written as .dxf or .svg", path.string()));
}

void writeContours(std::span<const Level> levels, const std::filesystem::path& path, const Context& context) {
    checkContourPath(path);
    const std::string text = extensionOf(path) == ".dxf" ? contoursAsDxf(levels) : contoursAsSvg(levels);
    const FileToWrite file{path, text};
    writeFilesAtomically({&file, 1}, context);
}

}  // namespace burin
