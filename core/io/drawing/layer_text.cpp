#include "core/io/drawing/layer_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/base/number.h"
#include "core/io/text.h"

namespace burin {
namespace {

/// A line end would begin another group, and DXF forbids the rest in a layer's name.
std::string dxfName(std::string name) {
    std::ranges::replace_if(
        name,
        [](char c) {
            return std::uint8_t(c) < ' ' || std::string_view(R"(<>/\":;?*|=`,^)").find(c) != std::string_view::npos;
        },
        '_');
    return name.empty() ? "0" : name;
}

std::string xmlText(std::string name) {
    std::ranges::replace_if(name, [](char c) { return std::uint8_t(c) < ' '; }, ' ');
    std::string text;
    for (const char c : decodeText(' ' + name).substr(1))  // The blank rules out a byte-order mark.
        text += c == '&' || c == '<' || c == '>' || c == '"' ? fmt::format("&#{};", int(c)) : std::string(1, c);
    return text;
}

}  // namespace

std::string layersAsDxf(std::span<const CurveLayer> layers) {
    std::string text;
    const auto group = [&](int code, std::string_view value) {
        fmt::format_to(std::back_inserter(text), "{:3}\n{}\n", code, value);
    };
    const auto groups = [&](std::initializer_list<std::pair<int, std::string_view>> list) {
        for (const auto& [code, value] : list) group(code, value);
    };
    groups({{0, "SECTION"}, {2, "HEADER"}, {9, "$ACADVER"}, {1, "AC1009"}, {9, "$INSUNITS"}, {70, "4"}, {0, "ENDSEC"}});

    std::set<std::string> names;
    for (const CurveLayer& layer : layers) names.insert(dxfName(layer.name));
    groups({{0, "SECTION"}, {2, "TABLES"}, {0, "TABLE"}, {2, "LAYER"}, {70, std::to_string(names.size())}});
    for (const std::string& name : names) groups({{0, "LAYER"}, {2, name}, {70, "0"}, {62, "7"}, {6, "CONTINUOUS"}});
    groups({{0, "ENDTAB"}, {0, "ENDSEC"}, {0, "SECTION"}, {2, "ENTITIES"}});

    for (const CurveLayer& layer : layers) {
        const std::string z = formatNumber(layer.z);
        const std::string name = dxfName(layer.name);
        for (const CurveLayer::Curve& curve : layer.curves) {
            groups({{0, "POLYLINE"}, {8, name}, {66, "1"}, {10, "0"}, {20, "0"}, {30, z}});
            group(70, curve.closed ? "1" : "0");
            for (const auto& [p, bulge] : curve.vertices) {
                groups({{0, "VERTEX"}, {8, name}, {10, formatNumber(p.x(), 9)}, {20, formatNumber(p.y(), 9)}, {30, z}});
                if (bulge != 0) group(42, formatNumber(bulge, 12));
            }
            groups({{0, "SEQEND"}, {8, name}});
        }
    }
    groups({{0, "ENDSEC"}, {0, "EOF"}});
    return text;
}

std::string layersAsSvg(std::span<const CurveLayer> layers) {
    Box2 box;
    for (const CurveLayer& layer : layers)
        for (const CurveLayer::Curve& curve : layer.curves)
            for (const LoopVertex& vertex : curve.vertices) box.extend(vertex.point);
    if (box.isEmpty()) box.extend(Vec2::Zero());
    double margin = std::max(0.01 * box.sizes().maxCoeff(), 0.01);
    // A page that began at the origin would be read back from its lower corner.
    if (std::abs(box.max().y() + margin) < 1e-5) margin *= 2;
    std::string text = fmt::format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{2}mm\" height=\"{3}mm\" viewBox=\"{0} {1} {2} {3}\">\n",
        formatNumber(box.min().x() - margin), formatNumber(-box.max().y() - margin),
        formatNumber(box.sizes().x() + 2 * margin), formatNumber(box.sizes().y() + 2 * margin));
    const auto out = std::back_inserter(text);
    for (const CurveLayer& layer : layers) {
        fmt::format_to(out, "<g id=\"{}\" data-z=\"{}\" fill=\"none\" stroke=\"black\" stroke-width=\"{}\">\n",
                       xmlText(layer.name), formatNumber(layer.z), formatNumber(margin / 10));
        for (const CurveLayer::Curve& curve : layer.curves) {
            text += "<path d=\"";
            std::string_view verb = "M";
            for (const auto& [point, bulge] : curve.vertices) {  // SVG's Y points down.
                fmt::format_to(out, "{}{} {}", verb, formatNumber(point.x()), formatNumber(-point.y()));
                verb = " L";
            }
            text += curve.closed ? " Z\"/>\n" : "\"/>\n";
        }
        text += "</g>\n";
    }
    return text + "</svg>\n";
}

}  // namespace burin
