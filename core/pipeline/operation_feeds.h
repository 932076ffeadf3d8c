#pragma once

#include "core/operations/operation_kind.h"
#include "core/stock/load_feeds.h"

namespace burin {

/// The job must have a tool of that number.
int teethOf(const Job& job, int number);

/// The job's tool of that number, in the job's material.
LoadedCutter loadedCutterOf(const Job& job, int tool, double speed);

FeedLimits feedLimitsOf(const Job& job, const OperationSettings& settings);

/// The operation's path with its feeds by load. `stock` is what stood before it, and is cut.
Toolpath withOperationsFeeds(const Job& job, const OperationSettings& settings, const Toolpath& path, StockField& stock,
                             const Context& context);

}  // namespace burin
