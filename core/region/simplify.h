#pragma once
#include "core/region/region.h"

namespace burin::planar {

/// The loop without the points that repeat the one before, or lie on a line between their neighbours, within
/// `tolerance`. Takes linear time, and the errors of dropped points do not add up.
Loop simplified(const Loop& loop, double tolerance);

}  // namespace burin::planar
