#include "core/sheet/wording.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/number.h"
#include "core/io/text.h"

namespace burin::sheet {
namespace {

std::string withMinus(const std::string& number) { return number.starts_with('-') ? "−" + number.substr(1) : number; }

}  // namespace

std::string printable(std::string_view text) {
    std::string line(text);
    std::ranges::replace_if(line, [](char c) { return std::uint8_t(c) < ' ' || c == 127; }, ' ');
    return decodeText(' ' + line).substr(1);  // The blank keeps the first bytes from being taken for a byte-order mark.
}

std::string durationText(double minutes) {
    const long seconds = std::lround(minutes * 60);
    if (seconds < 60) return fmt::format("{} s", seconds);
    if (seconds < 3600) return fmt::format("{} min {:02} s", seconds / 60, seconds % 60);
    return fmt::format("{} h {:02} min", seconds / 3600, seconds / 60 % 60);
}

std::string countText(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string reservationsOf(const Proof& proof) {
    std::vector<std::string> parts;
    if (!proof.cautions.empty()) parts.push_back(countText(proof.cautions.size(), "warning"));
    if (!proof.unchecked.empty()) parts.push_back(fmt::format("{} unchecked", proof.unchecked.size()));
    if (!proof.accepted.empty()) parts.push_back(fmt::format("{} accepted", proof.accepted.size()));
    return fmt::format("{}", fmt::join(parts, " · "));
}

std::string chosenLabel(const Parameters& parameters, std::string_view key) {
    return std::ranges::find(parameters.spec(key).choices, parameters.text(key), &Choice::key)->label;
}

std::string lengthText(double millimetres, LengthUnit unit) {
    return withMinus(formatNumber(millimetres / millimetresPer(unit), unit == LengthUnit::Inch ? 4 : 3));
}

std::string feedText(double feed, LengthUnit unit) {
    return formatNumber(feed / millimetresPer(unit), unit == LengthUnit::Inch ? 1 : 0);
}

std::string cutterText(const Tool& tool, LengthUnit unit) {
    const std::string size = "Ø" + lengthText(tool.diameter, unit);
    if (tool.use == ToolUse::Drill) return fmt::format("{} drill, {}°", size, formatNumber(tool.angle, 2));
    if (tool.use == ToolUse::Reamer) return size + " reamer";
    if (tool.threads())
        return fmt::format("{} {}, pitch {}", size, tool.use == ToolUse::Tap ? "tap" : "thread mill",
                           lengthText(tool.pitch, unit));
    switch (tool.shape) {
        case ToolShape::Ball:
            return size + " ball";
        case ToolShape::Flat:
            return size + " flat";
        case ToolShape::Bull:
            return fmt::format("{} bull-nose, R{}", size, lengthText(tool.cornerRadius, unit));
        case ToolShape::Cone:
            if (tool.flatTipDiameter > 0)
                return fmt::format("{} cone, {}°, flat tip Ø{}", size, formatNumber(tool.angle, 2),
                                   lengthText(tool.flatTipDiameter, unit));
            return fmt::format("{} cone, {}°", size, formatNumber(tool.angle, 2));
        default:
            return fmt::format("{} tapered ball, {}°, tip Ø{}", size, formatNumber(tool.angle, 2),
                               lengthText(tool.tipDiameter, unit));
    }
}

std::string directionText(const Vec3& direction) {
    const Vec3 unit = direction.stableNormalized();
    for (int axis = 0; axis < 3; ++axis)
        if (std::abs(unit[axis]) > 1 - 1e-12) return std::string(unit[axis] > 0 ? "+" : "−") + char('X' + axis);
    return fmt::format("({}, {}, {})", withMinus(formatNumber(unit.x(), 4)), withMinus(formatNumber(unit.y(), 4)),
                       withMinus(formatNumber(unit.z(), 4)));
}

}  // namespace burin::sheet
