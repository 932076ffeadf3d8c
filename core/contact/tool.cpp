#include "core/contact/tool.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/contact/assembly.h"

namespace burin {
namespace {

using Dimension = double Tool::*;

struct ShapeSyntax {
    ToolShape shape;
    std::string_view name;
    std::string_view form;
    std::vector<Dimension> dimensions;
};

const std::array<ShapeSyntax, 5>& shapeSyntaxes() {
    static const std::array<ShapeSyntax, 5> syntaxes{{
        {ToolShape::Ball, "ball", "ball:D", {&Tool::diameter}},
        {ToolShape::Flat, "flat", "flat:D", {&Tool::diameter}},
        {ToolShape::Bull, "bull", "bull:D:CORNER", {&Tool::diameter, &Tool::cornerRadius}},
        {ToolShape::Cone, "cone", "cone:D:ANGLE", {&Tool::diameter, &Tool::angle}},
        {ToolShape::Taper, "taper", "taper:TIP_D:ANGLE:D", {&Tool::tipDiameter, &Tool::angle, &Tool::diameter}},
    }};
    return syntaxes;
}

struct Extra {
    std::string_view name;
    Dimension dimension;
};
constexpr std::array<Extra, 4> kExtras{{{"stickout", &Tool::stickout},
                                        {"holder", &Tool::holderDiameter},
                                        {"flutes", &Tool::fluteLength},
                                        {"shank", &Tool::shankDiameter}}};

void require(bool holds, const std::string& complaint) {
    if (!holds) throw InputError(complaint);
}

double dimensionFrom(std::string_view text) {
    const std::optional<double> value = parseNumber(text);
    require(value.has_value(), fmt::format("\"{}\" is not a number", text));
    return *value;
}

Tool readSpec(std::string_view spec) {
    const std::vector<std::string_view> pieces = split(spec, ',');
    const std::vector<std::string_view> fields = split(pieces[0], ':');
    const auto* const syntax = std::ranges::find(shapeSyntaxes(), trim(fields[0]), &ShapeSyntax::name);
    require(syntax != shapeSyntaxes().end(), "the shape must be ball, flat, bull, cone or taper");
    require(fields.size() == syntax->dimensions.size() + 1, fmt::format("write it as {}", syntax->form));

    Tool tool{.shape = syntax->shape};
    for (std::size_t i = 1; i < fields.size(); ++i) tool.*syntax->dimensions[i - 1] = dimensionFrom(fields[i]);
    for (std::size_t i = 1; i < pieces.size(); ++i) {
        const std::vector<std::string_view> pair = split(pieces[i], '=');
        const auto* const extra = std::ranges::find(kExtras, trim(pair[0]), &Extra::name);
        require(extra != kExtras.end() && pair.size() == 2,
                fmt::format("\"{}\" is none of stickout=L, holder=D, flutes=L and shank=D", pieces[i]));
        tool.*extra->dimension = dimensionFrom(pair[1]);
    }
    validate(tool);
    return tool;
}

}  // namespace

void validate(const Tool& tool) {
    require(tool.diameter >= 0.01 && tool.diameter <= 1000, "the diameter must be from 0.01 to 1000 mm");
    if (tool.shape == ToolShape::Bull)
        require(tool.cornerRadius >= 0 && tool.cornerRadius <= tool.diameter / 2,
                "the corner radius must be from 0 to half the diameter");
    if (tool.shape == ToolShape::Cone || tool.shape == ToolShape::Taper)
        require(tool.angle >= 0.1 && tool.angle <= 179, "the included angle must be from 0.1 to 179 degrees");
    if (tool.shape == ToolShape::Taper)
        require(tool.tipDiameter > 0 && tool.tipDiameter < tool.diameter,
                "the tip's diameter must be above 0 and less than the diameter");
    for (const Extra& extra : kExtras)
        require(tool.*extra.dimension >= 0 && tool.*extra.dimension <= 2000,
                fmt::format("{} must be from 0 to 2000 mm", extra.name));
    require(tool.holderDiameter == 0 || tool.stickout > 0, "a holder needs a stick-out");
    require(tool.shankDiameter <= tool.diameter || tool.fluteLength > 0,
            "a shank wider than the cutter needs a flute length");
    require(tool.stickout == 0 || tool.fluteLength <= tool.stickout, "the flutes are longer than the stick-out");
}

Tool parseTool(std::string_view spec) {
    try {
        return readSpec(spec);
    } catch (const InputError& error) {
        throw InputError(fmt::format("tool \"{}\": {}", spec, error.what()));
    }
}

std::string specOf(const Tool& tool) {
    std::string spec(nameOf(tool.shape));
    for (const Dimension dimension : shapeSyntaxes()[std::size_t(tool.shape)].dimensions)
        spec += ":" + formatNumber(tool.*dimension);
    for (const Extra& extra : kExtras)
        if (tool.*extra.dimension > 0) spec += fmt::format(",{}={}", extra.name, formatNumber(tool.*extra.dimension));
    return spec;
}

std::string_view nameOf(ToolShape shape) { return shapeSyntaxes()[std::size_t(shape)].name; }

ToolOutline outlineOf(const Tool& tool) {
    const Profile cutter = assemblyOf(tool)[0];
    const double shoulder = cutter.rise(cutter.radius);
    const double length = tool.stickout > 0 ? tool.stickout : std::max(tool.fluteLength, shoulder) + 5 * tool.diameter;
    const double flutes = std::max(shoulder, tool.fluteLength > 0 ? tool.fluteLength : length);

    ToolOutline outline;
    outline.cutter.emplace_back(0, 0);
    if (cutter.flat > 0) outline.cutter.emplace_back(cutter.flat, 0);
    constexpr int kCornerSteps = 16;
    for (int i = 1; i <= kCornerSteps && cutter.corner > 0; ++i) {
        const double turn = std::atan2(cutter.sinFlank, cutter.cosFlank) * i / kCornerSteps;
        outline.cutter.emplace_back(cutter.flat + cutter.corner * std::sin(turn), cutter.corner * (1 - std::cos(turn)));
    }
    if (cutter.hasFlank()) outline.cutter.emplace_back(cutter.radius, shoulder);
    outline.cutter.emplace_back(cutter.radius, flutes);

    const double shank = tool.shankDiameter > 0 ? tool.shankDiameter / 2 : cutter.radius;
    if (length > flutes) outline.shank = {{shank, flutes}, {shank, length}};
    const double holder = tool.holderDiameter / 2;
    if (holder > 0) outline.holder = {{holder, length}, {holder, length + tool.holderDiameter}};
    return outline;
}

}  // namespace burin
