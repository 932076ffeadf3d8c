#include <fmt/format.h>

#include <algorithm>

#include "core/base/number.h"
#include "core/io/json_text.h"
#include "core/io/tools/tool_formats.h"

namespace burin {
namespace {

/// Millimetres in one unit of a record. A holder has its own; a shaft may go by its tool's.
double fusionUnitOf(const nlohmann::json& record, double otherwise = 0) {
    const std::string unit = lowerCase(textMember(record, "unit"));
    if (unit == "millimeters" || unit == "inches") return unit == "inches" ? 25.4 : 1;
    if (unit.empty() && otherwise > 0) return otherwise;
    throw InputError(unit.empty() ? "it has no unit" : fmt::format("its unit, {}, is unknown", excerpt(unit)));
}

double widestSegment(const nlohmann::json& piece, double toolUnit) {
    double widest = 0;
    for (const nlohmann::json& segment : memberOf(piece, "segments"))
        widest = std::max({widest, numberMember(segment, "lower-diameter"), numberMember(segment, "upper-diameter")});
    return widest > 0 ? widest * fusionUnitOf(piece, toolUnit) : 0;
}

/// Its segments rise from its face. Where they make no outline that Burin takes, it is a cylinder of the widest.
void readFusionHolder(const nlohmann::json& holder, double toolUnit, Tool& tool) {
    tool.holderDiameter = widestSegment(holder, toolUnit);
    if (tool.holderDiameter == 0 || tool.stickout <= 0) return;
    const double unit = fusionUnitOf(holder, toolUnit);
    std::vector<std::string> points;
    double height = 0, narrowest = kInfinity;
    for (const nlohmann::json& segment : memberOf(holder, "segments"))
        for (const bool upper : {false, true}) {
            const double diameter = unit * numberMember(segment, upper ? "upper-diameter" : "lower-diameter");
            if (upper) height += unit * numberMember(segment, "height");
            narrowest = std::min(narrowest, diameter);
            const std::string point = fmt::format("{}@{}", formatNumber(diameter, 4), formatNumber(height, 4));
            if (points.empty() || points.back() != point) points.push_back(point);
        }
    if (narrowest == tool.holderDiameter || height <= 0 || narrowest <= 0 || points.size() > kMostHolderPoints) return;
    setHolderOutline(tool, fmt::format("{}", fmt::join(points, "/")));
}

void shapeFusionTool(const nlohmann::json& record, const std::string& type, double unit, LibraryTool& made) {
    const nlohmann::json& geometry = memberOf(record, "geometry");
    Tool& tool = made.tool;
    const double corner = unit * numberMember(geometry, "RE"), taper = 2 * numberMember(geometry, "TA");
    const double tip = unit * numberMember(geometry, "tip-diameter");
    if (type == "tapered mill" && std::abs(2 * corner - tool.diameter) < 1e-4 && taper > 0) {
        makeTaperedBall(tool, tool.diameter, taper);
    } else if (type == "flat end mill" || type == "ball end mill" || type == "bull nose end mill") {
        if (taper != 0) refuseToolShape("tapered " + type);
        tool.shape = type == "ball end mill"   ? ToolShape::Ball
                     : type == "flat end mill" ? ToolShape::Flat
                                               : ToolShape::Bull;
        if (tool.shape == ToolShape::Bull) tool.cornerRadius = corner;
    } else if (type == "chamfer mill" || type == "drill" || type == "spot drill") {
        tool.flatTipDiameter = tip;
        tool.shape = ToolShape::Cone;
        made.drill = type != "chamfer mill";
        tool.angle = made.drill ? numberMember(geometry, "SIG") : taper;
    } else {
        refuseToolShape(type);
    }
    if (memberOf(geometry, "HAND") == false) throw InputError("it cuts anticlockwise");
}

/// A shoulder is kept when it is wider than both cutter and shank, for then nothing else stands in for it.
void readFusionShoulder(const nlohmann::json& geometry, double unit, Tool& tool) {
    const double diameter = unit * numberMember(geometry, "shoulder-diameter");
    const double length =
        std::min(unit * numberMember(geometry, "shoulder-length"), tool.stickout > 0 ? tool.stickout : kInfinity);
    const bool widest = diameter > std::max(tool.diameter, tool.shankDiameter) + 1e-3;
    if (!widest || tool.fluteLength <= 0 || length < tool.fluteLength + 1e-3) return;
    tool.shoulderDiameter = diameter;
    tool.shoulderLength = length;
}

/// Of the first preset; older libraries have one alone, under "*".
void readFusionFeeds(const nlohmann::json& record, double unit, LibraryTool& made, std::vector<std::string>& notes) {
    const nlohmann::json& values = memberOf(record, "start-values");
    const nlohmann::json& presets = memberOf(values, "presets");
    const nlohmann::json& preset = presets.is_array() && !presets.empty() ? presets[0] : memberOf(values, "*");
    const auto rate = [&](const char* key, double scale, double most) {
        const double value = scale * numberMember(preset, key);
        if (value == 0 || (value >= 1 && value <= most)) return value;
        notes.push_back(fmt::format("its {} is out of range, and is dropped", key));
        return 0.0;
    };
    made.speed = rate("n", 1, 200'000);
    made.feed = rate("v_f", unit, 100'000);
    made.plungeFeed = rate("v_f_plunge", unit, 100'000);
    if (presets.size() > 1)
        notes.push_back(
            fmt::format("the feeds are those of its first preset, {}", excerpt(textMember(preset, "name"))));
}

}  // namespace

std::vector<ImportedTool> readFusionLibrary(const nlohmann::json& root) {
    std::vector<ImportedTool> tools;
    for (const nlohmann::json& record : memberOf(root, "data")) {
        const double number = numberMember(memberOf(record, "post-process"), "number");
        const auto make = [&](LibraryTool& made, std::vector<std::string>& notes) {
            const std::string type = lowerCase(textMember(record, "type"));
            if (type == "holder") throw InputError("it is a holder without a cutter");
            const nlohmann::json& geometry = memberOf(record, "geometry");
            const double unit = fusionUnitOf(record);
            made.tool.diameter = unit * numberMember(geometry, "DC");
            made.tool.fluteLength = unit * numberMember(geometry, "LCF");
            made.tool.stickout = unit * numberMember(geometry, "LB");
            made.tool.shankDiameter =
                std::max(unit * numberMember(geometry, "SFDM"), widestSegment(memberOf(record, "shaft"), unit));
            readFusionHolder(memberOf(record, "holder"), unit, made.tool);
            const double offset = numberMember(memberOf(record, "post-process"), "length-offset");
            if (offset != number) made.lengthOffset = countFrom(offset, 9999);
            made.fluteCount = countFrom(numberMember(geometry, "NOF"), 99);
            shapeFusionTool(record, type, unit, made);
            readFusionShoulder(geometry, unit, made.tool);
            readFusionFeeds(record, unit, made, notes);
        };
        tools.push_back(importedTool(textMember(record, "description"), number, make));
    }
    return tools;
}

}  // namespace burin
