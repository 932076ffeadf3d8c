// Texts that stand for inputs: equal keys mean equal results.
#pragma once
#include "core/document/job.h"

namespace burin {

/// One value. A file counts with its size and the time of its last change.
std::string valueKey(const Parameters& parameters, std::string_view key);

/// All the values but names.
std::string keyOf(const Parameters& parameters);

/// For the part's file as it is read.
std::string sourceKeyOf(const Job& job);

/// For the part as it lies on the machine.
std::string placementKeyOf(const Job& job);

}  // namespace burin
