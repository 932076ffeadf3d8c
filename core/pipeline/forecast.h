// What can be said of a job before any of it is computed.
#pragma once
#include "core/document/workpiece.h"

namespace burin {

/// A sentence or two about the first operation that would cut for more than a working day, which also takes long to
/// compute. It is a rough figure from the part's area or the stock's volume, and takes no time to find.
std::optional<std::string> longWaitFor(const Job& job, const Workpiece& workpiece);

}  // namespace burin
