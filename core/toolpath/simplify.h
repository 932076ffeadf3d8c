#pragma once
#include <functional>

#include "core/toolpath/move.h"

namespace burin {

/// Fewer moves through the same first and last point, within `tolerance` of all of `points`, every one `clear`.
/// Where the move between two neighbours is not clear, `mend(a, b, out)` appends points that are, `b` last.
Pass simplifySafely(const Pass& points, double tolerance, const std::function<bool(const Vec3&, const Vec3&)>& clear,
                    const std::function<void(const Vec3&, const Vec3&, Pass&)>& mend);

/// The same with no regard to any part.
Pass simplified(const Pass& points, double tolerance);

}  // namespace burin
