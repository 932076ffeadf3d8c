#pragma once
#include <vector>

#include "core/strategy/strategy.h"

namespace burin {

/// The heights to cut at below `top`, highest first: one on each of `floors` (raised by the allowance), one at the
/// bottom, and between them even steps of at most `stepdown`.
std::vector<double> cuttingLevels(const Machining& machining, double top, std::vector<double> floors, double stepdown);

}  // namespace burin
