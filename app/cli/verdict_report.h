#pragma once

#include "app/cli/command.h"
#include "core/verify/proof.h"

namespace burin::cli {

nlohmann::ordered_json jsonOf(const Finding& finding);

/// Adds the cautions to the report's messages, and then those as `warnings`, with what is unchecked, the accepted
/// findings and each tool's load. Call it when the report's own text and messages are whole.
void addVerdict(const Proof& proof, Report& report);

}  // namespace burin::cli
