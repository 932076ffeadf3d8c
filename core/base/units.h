#pragma once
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

}  // namespace burin
