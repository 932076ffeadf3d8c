#include "core/io/contour_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/number.h"

namespace burin {
namespace {

Box2 boundsOfContours(std::span<const Level> levels) {
    Box2 box;
    for (const Level& level : levels)
        for (const Contour& contour : level.contours)
            for (const Vec2& point : contour.points) box.extend(point);
    return box.isEmpty() ? Box2(Vec2::Zero()) : box;
}

/// R12 allows no full stop in a name.
std::string layerNameOf(const Level& level) {
    std::string name = "Z" + formatNumber(level.z);
    std::ranges::replace(name, '.', '_');
    return name;
}

}  // namespace

std::string contoursAsDxf(std::span<const Level> levels) {
    std::string text;
    const auto group = [&](int code, std::string_view value) {
        fmt::format_to(std::back_inserter(text), "{:3}\n{}\n", code, value);
    };
    const auto groups = [&](std::initializer_list<std::pair<int, std::string_view>> list) {
        for (const auto& [code, value] : list) group(code, value);
    };
    groups({{0, "SECTION"}, {2, "HEADER"}, {9, "$ACADVER"}, {1, "AC1009"}, {9, "$INSUNITS"}, {70, "4"}, {0, "ENDSEC"}});

    std::set<std::string> layers;
    for (const Level& level : levels) layers.insert(layerNameOf(level));
    groups({{0, "SECTION"}, {2, "TABLES"}, {0, "TABLE"}, {2, "LAYER"}, {70, std::to_string(layers.size())}});
    for (const std::string& layer : layers) groups({{0, "LAYER"}, {2, layer}, {70, "0"}, {62, "7"}, {6, "CONTINUOUS"}});
    groups({{0, "ENDTAB"}, {0, "ENDSEC"}, {0, "SECTION"}, {2, "ENTITIES"}});

    for (const Level& level : levels) {
        const std::string layer = layerNameOf(level), z = formatNumber(level.z);
        for (const Contour& contour : level.contours) {
            groups({{0, "POLYLINE"}, {8, layer}, {66, "1"}, {10, "0"}, {20, "0"}, {30, z}});
            group(70, contour.closed ? "1" : "0");
            for (const Vec2& p : contour.points)
                groups({{0, "VERTEX"}, {8, layer}, {10, formatNumber(p.x())}, {20, formatNumber(p.y())}, {30, z}});
            groups({{0, "SEQEND"}, {8, layer}});
        }
    }
    groups({{0, "ENDSEC"}, {0, "EOF"}});
    return text;
}

std::string contoursAsSvg(std::span<const Level> levels) {
    const Box2 box = boundsOfContours(levels);
    const double margin = std::max(0.01 * box.sizes().maxCoeff(), 0.01);
    std::string text = fmt::format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{2}mm\" height=\"{3}mm\" viewBox=\"{0} {1} {2} {3}\">\n",
        formatNumber(box.min().x() - margin), formatNumber(-box.max().y() - margin),
        formatNumber(box.sizes().x() + 2 * margin), formatNumber(box.sizes().y() + 2 * margin));
    const auto out = std::back_inserter(text);
    for (const Level& level : levels) {
        fmt::format_to(out, "<g data-z=\"{}\" fill=\"none\" stroke=\"black\" stroke-width=\"{}\">\n",
                       formatNumber(level.z), formatNumber(margin / 10));
        for (const Contour& contour : level.contours) {
            text += "<path d=\"";
            std::string_view verb = "M";
            for (const Vec2& point : contour.points) {  // SVG's Y points down.
                fmt::format_to(out, "{}{} {}", verb, formatNumber(point.x()), formatNumber(-point.y()));
                verb = " L";
            }
            text += contour.closed ? " Z\"/>\n" : "\"/>\n";
        }
        text += "</g>\n";
    }
    return text + "</svg>\n";
}

void checkContourPath(const std::filesystem::path& path) {
    if (extensionOf(path) != ".dxf" && extensionOf(path) != ".svg")
        throw InputError(fmt::format("{}: contours are written as .dxf or .svg", path.string()));
}

void writeContours(std::span<const Level> levels, const std::filesystem::path& path) {
    checkContourPath(path);
    writeFileAtomically(path, extensionOf(path) == ".dxf" ? contoursAsDxf(levels) : contoursAsSvg(levels));
}

}  // namespace burin
