#include "core/nc/read/control_values.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/text.h"
#include "core/nc/read/gcode_statement.h"

namespace burin {
namespace {

constexpr double kExtraOffsets = 1000, kLargestValue = 1e8;

bool takeControlValue(const std::string& name, const std::vector<double>& numbers, ControlValues& values) {
    const auto numberAfter = [&](std::string_view start) {
        return name.starts_with(start) ? parseNumber(name.substr(start.size())).value_or(-1) : -1;
    };
    if (name.size() < 2 || std::ranges::any_of(numbers, [](double each) { return !(std::abs(each) < kLargestValue); }))
        return false;
    const double extra = std::max(numberAfter("G54.1P"), numberAfter("G154P"));
    const double usual = numberAfter("G");
    const double number = numberAfter("D");
    if (numbers.size() == 3 && (extra >= 1 || (usual >= 54 && usual < 60)))
        values.origins[extra >= 1 ? kExtraOffsets + extra : usual] = Vec3(numbers.data());
    else if (numbers.size() == 1 && number >= 0 && number < kLargestValue)
        values.radii[int(number)] = numbers[0];
    else if (numbers.size() == 1 && (name[0] == '#' || name[0] == 'R' || name[0] == 'Q'))
        values.variables[name.substr(name[0] == '#' ? 1 : 0)] = numbers[0];
    else
        return false;
    return true;
}

}  // namespace

ControlValues parseControlValues(std::string_view text) {
    ControlValues values;
    for (const std::string_view entry : split(text, ';')) {
        if (trim(entry).empty()) continue;
        const std::vector<std::string_view> sides = split(entry, '=');
        const std::optional<std::vector<double>> numbers = sides.size() == 2 ? parseNumbers(sides[1]) : std::nullopt;
        if (!numbers || !takeControlValue(bareCode(sides[0]), *numbers, values))
            throw InputError(fmt::format("{} is not a control's value: write it as G55=120,0,0 or D3=0.02 or #500=4",
                                         excerpt(trim(entry))));
    }
    return values;
}

std::string workOffsetName(double offset) {
    return offset > kExtraOffsets ? "G54.1 P" + formatNumber(offset - kExtraOffsets) : "G" + formatNumber(offset);
}

}  // namespace burin
