#pragma once
#include "core/toolpath/program.h"
#include "core/verify/proof.h"
#include "core/verify/scene.h"

namespace burin {

/// What the blocks were in the machine's coordinates.
struct BlockOrigins {
    std::vector<std::size_t>
        firsts;                ///< For each block that there was, the first that it has become; then their count.
    std::vector<Vec3> angles;  ///< A, B and C at the end of each new block.
};

/// Moves the blocks and the findings from the machine's coordinates into the part's, with the tool's axis in place of
/// the angles. Arcs that are turned out of their planes, and turns of the table, become several straight blocks.
/// `setups` tell where the part is turned by hand, and may be empty.
BlockOrigins intoPartFrame(std::span<const SetupScene> setups, Program& program, Proof& proof);

}  // namespace burin
