// The two halves of the proof. Each gives its findings in the program's order, one for each unsafe block or run.
#pragma once
#include "core/verify/prove.h"

namespace burin {

Proof checkAgainstPart(const Program& program, const ProofScene& scene, const Context& context);

std::vector<Finding> checkAgainstStock(const Program& program, const ProofScene& scene, const Context& context);

/// Whether the block is a rapid whose way depends on how the machine's axes arrive.
inline bool mayDogleg(const Block& block) {
    return block.move.kind == MoveKind::Rapid && ((block.move.to - block.from).array() != 0).count() > 1;
}

}  // namespace burin
