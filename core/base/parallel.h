#pragma once
#include <cstddef>
#include <functional>

#include "core/base/context.h"

namespace burin {

/// Limits the workers of the whole process; 0 lifts the limit. Not to be called while work runs.
void limitThreads(int count);

/// Calls `work(i)` for every i below `count`, on all workers, with progress and cancellation between items.
/// An item should be worth tens of microseconds. When each writes only its own result, the outcome does not depend on
/// the number of threads.
void parallelFor(std::size_t count, const Context& context, const std::function<void(std::size_t)>& work);

/// As `parallelFor`, over runs of `size` items: `work(begin, end)`. The runs do not depend on the number of threads.
void parallelRuns(std::size_t count, std::size_t size, const Context& context,
                  const std::function<void(std::size_t, std::size_t)>& work);

/// Does both, at once if a worker is free, for two stretches of work that cannot each be divided.
void sideBySide(const std::function<void()>& first, const std::function<void()>& second);

}  // namespace burin
