#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/number.h"
#include "core/io/drawing_file.h"

namespace burin {
namespace {

std::string regionsAsDxf(std::span<const Region> regions) {
    std::string text =
        "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n4\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n";
    for (std::size_t layer = 1; layer <= regions.size(); ++layer) {
        for (const Loop& loop : regions[layer - 1].loops) {
            text += fmt::format("0\nPOLYLINE\n8\n{}\n66\n1\n10\n0\n20\n0\n30\n0\n70\n1\n", layer);
            for (const LoopVertex& vertex : loop) {
                text +=
                    fmt::format("0\nVERTEX\n8\n{}\n10\n{}\n20\n{}\n42\n{}\n", layer, formatNumber(vertex.point.x(), 9),
                                formatNumber(vertex.point.y(), 9), formatNumber(vertex.bulge, 12));
            }
            text += fmt::format("0\nSEQEND\n8\n{}\n", layer);
        }
    }
    return text + "0\nENDSEC\n0\nEOF\n";
}

std::string regionsAsSvg(std::span<const Region> regions, double tolerance) {
    Box2 box;
    for (const Region& region : regions) box.extend(bounds(region));
    if (box.isEmpty()) box.extend(Vec2::Zero());
    // A page that began at the origin would be read back from its lower corner.
    const Vec2 corner = Vec2(box.min().x(), -box.max().y()).array().floor() - 1.5;
    std::string text = fmt::format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{2}mm\" height=\"{3}mm\" viewBox=\"{0} {1} {2} {3}\">\n",
        corner.x(), corner.y(), std::ceil(box.sizes().x()) + 4, std::ceil(box.sizes().y()) + 4);
    for (std::size_t layer = 1; layer <= regions.size(); ++layer) {
        text += fmt::format("<g id=\"{}\" fill=\"none\" stroke=\"black\" stroke-width=\"0.1\">\n", layer);
        for (const Polyline2& loop : flatten(regions[layer - 1], tolerance)) {
            text += "<polygon points=\"";
            for (const Vec2& point : loop)
                text += fmt::format("{},{} ", formatNumber(point.x()), formatNumber(-point.y()));
            text += "\"/>\n";
        }
        text += "</g>\n";
    }
    return text + "</svg>\n";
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
    if (extension == ".dxf") return writeFileAtomically(path, regionsAsDxf(regions));
    if (extension == ".svg") return writeFileAtomically(path, regionsAsSvg(regions, tolerance));
    if (extension != ".json") throw InputError(path.string() + ": regions are written as .dxf, .svg or .json");
    if (regions.size() != 1)
        throw InputError(path.string() + ": a .json file holds one region; write several as .dxf or .svg");
    writeFileAtomically(path, regionAsJson(regions[0], tolerance));
}

}  // namespace burin
