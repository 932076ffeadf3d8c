#pragma once
#include "core/strategy/strategy.h"

namespace burin {

using Strategy = std::function<StrategyResult(const Machining&, const Context&)>;
/// How long the machine takes over a path. Any thread may call.
using PathTimer = std::function<double(const Toolpath&, const Context&)>;

/// The result that takes less time. The stock is left as that one cuts it.
StrategyResult quickerOf(const Strategy& first, const Strategy& second, const Machining& machining,
                         const PathTimer& timeOf, const Context& context);

}  // namespace burin
