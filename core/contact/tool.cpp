#include "core/contact/tool.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <tuple>

#include "core/base/error.h"
#include "core/base/number.h"

namespace burin {
namespace {

using Dimension = double Tool::*;

struct ShapeSyntax {
    ToolShape shape;
    std::string_view name;
    std::string_view form;
    std::size_t required;  ///< How many of the dimensions must be given.
    std::vector<Dimension> dimensions;
    ToolUse use = ToolUse::Mill;
};

const std::array<ShapeSyntax, 10>& shapeSyntaxes() {
    static const std::array<ShapeSyntax, 10> syntaxes{{
        {ToolShape::Ball, "ball", "ball:D", 1, {&Tool::diameter}},
        {ToolShape::Flat, "flat", "flat:D", 1, {&Tool::diameter}},
        {ToolShape::Bull, "bull", "bull:D:CORNER", 2, {&Tool::diameter, &Tool::cornerRadius}},
        {ToolShape::Cone,
         "cone",
         "cone:D:ANGLE[:FLAT_TIP_D]",
         2,
         {&Tool::diameter, &Tool::angle, &Tool::flatTipDiameter}},
        {ToolShape::Taper, "taper", "taper:TIP_D:ANGLE:D", 3, {&Tool::tipDiameter, &Tool::angle, &Tool::diameter}},
        {ToolShape::Cone, "drill", "drill:D[:ANGLE]", 1, {&Tool::diameter, &Tool::angle}, ToolUse::Drill},
        {ToolShape::Flat, "reamer", "reamer:D", 1, {&Tool::diameter}, ToolUse::Reamer},
        {ToolShape::Flat, "tap", "tap:D:PITCH", 2, {&Tool::diameter, &Tool::pitch}, ToolUse::Tap},
        {ToolShape::Flat, "threadmill", "threadmill:D:PITCH", 2, {&Tool::diameter, &Tool::pitch}, ToolUse::ThreadMill},
        {ToolShape::Ball, "lollipop", "lollipop:D:NECK_D", 2, {&Tool::diameter, &Tool::neckDiameter}},
    }};
    return syntaxes;
}

const ShapeSyntax& syntaxOf(const Tool& tool) {
    if (tool.neckDiameter != 0) return shapeSyntaxes().back();
    if (tool.mills()) return shapeSyntaxes()[std::size_t(tool.shape)];
    return *std::ranges::find(shapeSyntaxes(), tool.use, &ShapeSyntax::use);
}

constexpr double kUsualDrillPoint = 118;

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

std::pair<double, double> diameterAtHeight(std::string_view text, std::string_view advice) {
    const std::vector<std::string_view> halves = split(text, '@');
    require(halves.size() == 2, fmt::format("\"{}\" is not a diameter at a height; {}", text, advice));
    return {dimensionFrom(halves[0]), dimensionFrom(halves[1])};
}

std::string diameterAtHeightText(double diameter, double height) {
    return formatNumber(diameter) + "@" + formatNumber(height);
}

double widestOf(const std::vector<HolderPoint>& points) {
    return std::ranges::max(points, {}, &HolderPoint::diameter).diameter;
}

void validateHolderOutline(const std::vector<HolderPoint>& points) {
    require(points.size() <= kMostHolderPoints,
            fmt::format("a holder's outline has {} points at most", kMostHolderPoints));
    require(points[0].height == 0, "a holder's outline must start at its face, at height 0");
    for (const HolderPoint& point : points) {
        require(point.diameter >= 0.01 && point.diameter <= 2000, "a holder's diameters must be from 0.01 to 2000 mm");
        require(point.height >= 0 && point.height <= 2000, "a holder's heights must be from 0 to 2000 mm");
    }
    require(std::ranges::is_sorted(points, {}, &HolderPoint::height), "a holder's heights must not decrease");
}

void validateShoulder(const Tool& tool) {
    require(tool.shoulderDiameter != 0 && tool.shoulderLength != 0, "a shoulder needs both a diameter and a length");
    require(tool.shoulderDiameter > 0 && tool.shoulderDiameter <= 2000 && tool.shoulderLength <= 2000,
            "a shoulder's diameter and length must be from 0 to 2000 mm");
    require(tool.fluteLength > 0, "a shoulder needs a flute length");
    require(tool.shoulderLength > tool.fluteLength, "the shoulder must end above the flutes");
    require(tool.stickout == 0 || tool.shoulderLength <= tool.stickout, "the shoulder is longer than the stick-out");
}

void readExtra(Tool& tool, std::string_view text) {
    const std::vector<std::string_view> pair = split(text, '=');
    const std::string_view name = trim(pair[0]);
    const auto* const extra = std::ranges::find(kExtras, name, &Extra::name);
    require((extra != kExtras.end() || name == "shoulder") && pair.size() == 2,
            fmt::format("\"{}\" is none of stickout=L, holder=D, flutes=L, shank=D and shoulder=D@L", text));
    if (name == "shoulder") {
        std::tie(tool.shoulderDiameter, tool.shoulderLength) = diameterAtHeight(pair[1], "write it as shoulder=D@L");
    } else if (name == "holder" && pair[1].find_first_of("@/") != std::string_view::npos) {
        setHolderOutline(tool, pair[1]);
    } else {
        if (name == "holder") tool.holderOutline.clear();
        tool.*extra->dimension = dimensionFrom(pair[1]);
    }
}

Tool readSpec(std::string_view spec) {
    const std::vector<std::string_view> pieces = split(spec, ',');
    const std::vector<std::string_view> fields = split(pieces[0], ':');
    Tool tool = toolOfKind(trim(fields[0]));
    const auto* const syntax = std::ranges::find(shapeSyntaxes(), trim(fields[0]), &ShapeSyntax::name);
    require(fields.size() > syntax->required && fields.size() <= syntax->dimensions.size() + 1,
            fmt::format("write it as {}", syntax->form));

    for (std::size_t i = 1; i < fields.size(); ++i) tool.*syntax->dimensions[i - 1] = dimensionFrom(fields[i]);
    for (std::size_t i = 1; i < pieces.size(); ++i) readExtra(tool, pieces[i]);
    if (tool.neckDiameter > 0 && tool.fluteLength == 0) tool.fluteLength = tool.diameter;
    validate(tool);
    return tool;
}

}  // namespace

void validate(const Tool& tool) {
    require(tool.diameter >= 0.01 && tool.diameter <= 1000, "the diameter must be from 0.01 to 1000 mm");
    require(tool.shape == syntaxOf(tool).shape, "a drill is a cone, and a reamer, a tap or a thread mill is flat");
    require(tool.threads() ? tool.pitch >= 0.05 && tool.pitch <= tool.diameter / 2 : tool.pitch == 0,
            "the pitch must be from 0.05 mm to half the diameter");
    if (tool.shape == ToolShape::Bull)
        require(tool.cornerRadius >= 0 && tool.cornerRadius <= tool.diameter / 2,
                "the corner radius must be from 0 to half the diameter");
    if (tool.shape == ToolShape::Cone || tool.shape == ToolShape::Taper)
        require(tool.angle >= 0.1 && tool.angle <= 179, "the included angle must be from 0.1 to 179 degrees");
    if (tool.shape == ToolShape::Taper)
        require(tool.tipDiameter > 0 && tool.tipDiameter < tool.diameter,
                "the tip's diameter must be above 0 and less than the diameter");
    if (tool.shape == ToolShape::Cone)
        require(tool.flatTipDiameter >= 0 && tool.flatTipDiameter < tool.diameter,
                "the flat tip's diameter must be at least 0 and less than the diameter");
    if (tool.neckDiameter != 0) {
        require(tool.neckDiameter > 0 && tool.neckDiameter < tool.diameter, "the neck must be narrower than the ball");
        require(tool.fluteLength <= tool.diameter && tool.shankDiameter == 0 && tool.shoulderDiameter == 0,
                "a lollipop cuts with its ball alone, and its neck runs up to the holder");
    }
    for (const Extra& extra : kExtras)
        require(tool.*extra.dimension >= 0 && tool.*extra.dimension <= 2000,
                fmt::format("{} must be from 0 to 2000 mm", extra.name));
    require(tool.holderDiameter == 0 || tool.stickout > 0, "a holder needs a stick-out");
    require(tool.shankDiameter <= tool.diameter || tool.fluteLength > 0,
            "a shank wider than the cutter needs a flute length");
    require(tool.stickout == 0 || tool.fluteLength <= tool.stickout, "the flutes are longer than the stick-out");
    if (tool.shoulderDiameter != 0 || tool.shoulderLength != 0) validateShoulder(tool);
    if (tool.holderOutline.empty()) return;
    validateHolderOutline(tool.holderOutline);
    require(tool.holderDiameter == widestOf(tool.holderOutline),
            "the holder's diameter must be the greatest of its outline");
}

Tool parseTool(std::string_view spec) {
    try {
        return readSpec(spec);
    } catch (const InputError& error) {
        throw InputError(fmt::format("tool \"{}\": {}", spec, error.what()));
    }
}

std::string specOf(const Tool& tool) {
    const ShapeSyntax& syntax = syntaxOf(tool);
    std::string spec(syntax.name);
    for (std::size_t i = 0; i < syntax.dimensions.size(); ++i)
        if (const double value = tool.*syntax.dimensions[i];
            i < syntax.required || value != toolOfKind(syntax.name).*syntax.dimensions[i])
            spec += ":" + formatNumber(value);
    for (const Extra& extra : kExtras) {
        const bool outlined = extra.name == "holder" && !tool.holderOutline.empty();
        if (const double value = tool.*extra.dimension; value > 0)
            spec += fmt::format(",{}={}", extra.name, outlined ? holderOutlineText(tool) : formatNumber(value));
    }
    if (tool.shoulderDiameter > 0)
        spec += ",shoulder=" + diameterAtHeightText(tool.shoulderDiameter, tool.shoulderLength);
    return spec;
}

std::string_view nameOf(ToolShape shape) { return shapeSyntaxes()[std::size_t(shape)].name; }

std::string_view kindOf(const Tool& tool) { return syntaxOf(tool).name; }

Tool toolOfKind(std::string_view kind) {
    const auto* const syntax = std::ranges::find(shapeSyntaxes(), kind, &ShapeSyntax::name);
    require(syntax != shapeSyntaxes().end(),
            "the shape must be ball, flat, bull, cone or taper, or else drill, reamer, tap, threadmill or lollipop");
    return {.shape = syntax->shape, .angle = syntax->use == ToolUse::Drill ? kUsualDrillPoint : 0, .use = syntax->use};
}

void setHolderOutline(Tool& tool, std::string_view text) {
    std::vector<HolderPoint> points;
    for (const std::string_view piece : split(text, '/')) {
        const auto [diameter, height] = diameterAtHeight(piece, "write a holder's outline as 21@0/27@38/63@38");
        points.push_back({diameter, height});
    }
    validateHolderOutline(points);
    tool.holderDiameter = widestOf(points);
    tool.holderOutline = std::move(points);
}

std::string holderOutlineText(const Tool& tool) {
    std::string text;
    for (const HolderPoint& point : tool.holderOutline)
        text += (text.empty() ? "" : "/") + diameterAtHeightText(point.diameter, point.height);
    return text;
}

Tool bareCutterOf(const Tool& tool) {
    Tool cutter{.shape = tool.shape, .use = tool.use};
    for (const Dimension dimension : syntaxOf(tool).dimensions) cutter.*dimension = tool.*dimension;
    return cutter;
}

}  // namespace burin
