// The proof of a program that works in several set-ups.
#pragma once
#include <span>

#include <functional>
#include <memory>
#include "core/verify/prove.h"

namespace burin {

/// Operations that follow each other with the part lying one way.
struct IndexedScene {
    std::size_t endOperation = 0;  ///< It has those from the end of the last scene up to this one.
    Vec3 angles = Vec3::Zero();    ///< Of the axes A, B and C.
    Eigen::Matrix3d clamping = Eigen::Matrix3d::Identity();  ///< Into the part, where it is turned by hand.
    ProofScene scene;                                        ///< In the machine's coordinates.
    /// Makes the tree for the guards that have none, so that only one set-up's need be in memory at a time.
    std::function<std::shared_ptr<const HeightTree>(const Context&)> makeTree;
};

/// Proves each set-up's blocks against its scene. Where the table turns, or stands at other angles than the set-up's,
/// the whole tool must be above the ball of `turningRadius` about the work origin, which holds all that turns: then it
/// does not matter how the axes arrive.
Proof proveIndexed(const Program& program, std::span<const IndexedScene> scenes, double turningRadius,
                   const Context& context = {});

/// Moves the blocks and the findings from the machine's coordinates into the part's, with the tool's axis in place of
/// the angles. Arcs that are turned out of their planes, and turns of the table, become several straight blocks.
void intoPartFrame(std::span<const IndexedScene> scenes, Program& program, Proof& proof);

}  // namespace burin
