// The proof of blocks that lie in no upright frame, since the table turns in the cut. For this folder alone.
#pragma once
#include "core/verify/frame.h"

namespace burin {

/// Sweeps the tool along the blocks of these indices, against the part and the fixtures.
/// Gives the worst fault of each stretch that has any.
PartFaults faultsWhileTurning(const Program& program, std::span<const std::size_t> indices, const VerifyScene& scene,
                              const Context& context);

}  // namespace burin
