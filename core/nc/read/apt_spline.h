// The curve of APT's NURBS, KNOT and CNTRL records.
#pragma once
#include "core/toolpath/move.h"

namespace burin {

/// It starts where the tool is. NX leaves out that control point, the knots at the start and the repeats of the last
/// knot; a whole knot vector is taken too. The order follows from the counts.
struct AptSpline {
    std::vector<double> knots;
    std::vector<Eigen::Vector4d> points;  ///< Each with its weight last.

    /// The ends of chords that follow it from `start`. Throws InputError with the cause when it is no such curve.
    Pass chordsFrom(const Vec3& start) const;
};

}  // namespace burin
