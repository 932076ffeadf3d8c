#pragma once
#include "core/strategy/strategy.h"

namespace burin {

using Planned = StrategyResult;

}  // namespace burin
