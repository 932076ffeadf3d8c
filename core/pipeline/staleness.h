// What a result depends on, as a text: a result with another key is stale.
#pragma once
#include "core/document/job.h"

namespace burin {

/// Stands for all that an operation's toolpath depends on. Cheap; never throws.
std::string inputKey(const Job& job, std::size_t operation);

/// The same for the whole program.
std::string programKey(const Job& job);

}  // namespace burin
