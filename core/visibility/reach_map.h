// Where an upright tool cannot get at the part.
#pragma once
#include "core/contact/height_tree.h"
#include "core/contact/tool.h"

namespace burin {

/// A small piece of the surface that the tool cannot touch without cutting in elsewhere.
struct UnreachedPatch {
    std::array<Vec3, 3> corners;
    /// The diameter of the largest upright ball mill, no larger than the tool, that touches its middle. That is the
    /// tool's own where its corner or its holder is in the way, and 0 under an overhang.
    double largestBall = 0;
};

struct ReachMap {
    std::vector<UnreachedPatch> patches;
    double area = 0, unreachedArea = 0;  ///< Of what does not face down.
};

/// `mesh` must face outward, and `tree` be over it. A touch no deeper than `tolerance` does not count.
ReachMap reachMap(const TriangleMesh& mesh, const HeightTree& tree, const Tool& tool, double tolerance,
                  const Context& context = {});

}  // namespace burin
