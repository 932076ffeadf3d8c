#pragma once

#include <string>
#include <vector>

#include "core/verify/proof.h"

namespace burin {

/// The sentences of a program's header: what is unchecked, warned of and accepted. They name no lines, which they
/// shift.
std::vector<std::string> remarksOn(const Proof& proof);

}  // namespace burin
