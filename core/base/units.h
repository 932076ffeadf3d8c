#pragma once
#include <initializer_list>
#include <optional>
#include <string_view>

namespace burin {

enum class LengthUnit { Millimetre, Inch, Metre };

constexpr double millimetresPer(LengthUnit unit) {
    return unit == LengthUnit::Inch ? 25.4 : unit == LengthUnit::Metre ? 1000 : 1;
}

/// The unit as flags and job files spell it.
constexpr std::string_view nameOf(LengthUnit unit) {
    return unit == LengthUnit::Inch ? "inch" : unit == LengthUnit::Metre ? "m" : "mm";
}

constexpr std::string_view pluralOf(LengthUnit unit) {
    return unit == LengthUnit::Inch ? "inches" : unit == LengthUnit::Metre ? "metres" : "millimetres";
}

constexpr std::optional<LengthUnit> unitNamed(std::string_view name) {
    for (const LengthUnit unit : {LengthUnit::Millimetre, LengthUnit::Inch, LengthUnit::Metre})
        if (nameOf(unit) == name) return unit;
    return std::nullopt;
}

}  // namespace burin
