#include "core/nc/post/precision.h"

#include <algorithm>
#include <cmath>

#include "core/toolpath/budget.h"

namespace burin {

Precision precisionOf(const PostDescription& post, LengthUnit unit, double tolerance) {
    using namespace budget;
    Precision precision;
    const auto step = [&] { return millimetresPer(unit) * std::pow(10.0, -precision.decimals); };
    // No coarser than a micrometre if the control can, so that the two radii of an arc agree closely.
    const double coarsest = std::min(0.001, tolerance * kRounding) * (1 + 1e-9);
    while (step() > coarsest && precision.decimals < post.numbersIn(unit).mostDecimals) ++precision.decimals;
    precision.step = step();
    precision.rounding = std::max(tolerance * kRounding, step() * std::sqrt(3.0) / 2);
    if (post.uses(PostField::Blending))
        precision.blending = step() * std::max(1.0, std::floor(tolerance * kBlending / step() + 1e-6));
    const double excess = precision.rounding + precision.blending - tolerance * (kRounding + kBlending);
    precision.forPaths = excess > 1e-9 * tolerance ? tolerance - excess / (kPath + kArcs) : tolerance;
    return precision;
}

}  // namespace burin
