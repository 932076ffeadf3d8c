#include "core/machine/table.h"

#include <fmt/format.h>

#include <cmath>

#include "core/base/error.h"
#include "core/base/number.h"

namespace burin {
namespace {

double withinOneTurn(double angle) { return angle - 360 * std::floor(angle / 360); }

}  // namespace

double RotaryAxis::written(double angle) const {
    return wrap == RotaryWrap::None ? counted(angle) : withinOneTurn(counted(angle));
}

double RotaryAxis::reached(double word) const {
    if (wrap == RotaryWrap::None) return counted(word);
    const double place = wrap == RotaryWrap::Signed ? std::abs(word) : word;
    if (wrap != RotaryWrap::Rollover && (place < 0 || place >= 360))
        throw InputError(fmt::format("the angle {} is outside the one turn that the axis takes", formatNumber(word)));
    return counted(withinOneTurn(place));
}

}  // namespace burin
