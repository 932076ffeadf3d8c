#pragma once
#include "core/base/context.h"

namespace burin::bench {

/// Runs `work`, which returns what it made, and prints its processor time, the peak memory of the process, and its
/// longest stretch without a checkpoint, which is the longest that a cancel would wait. For one thread.
/// With BURIN_TRACE set, a stretch of a tenth of a second prints the stack.
void measure(std::string_view name, const std::function<std::string(const Context&)>& work);

/// In a process of its own, so that its peak memory is not that of an earlier one.
void apart(const std::function<void()>& work);

}  // namespace burin::bench
