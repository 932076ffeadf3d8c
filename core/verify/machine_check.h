// The tool against the machine itself. For this folder alone.
#pragma once
#include "core/toolpath/program.h"
#include "core/verify/scene.h"

namespace burin {

/// A fault for each block on which the tool, with the head if that is part of it, meets the table or the trunnion.
std::vector<Finding> faultsInMachine(const Program& program, const VerifyScene& scene, const Context& context);

}  // namespace burin
