// The first two steps of the offset: local interfering ranges go, and what is left is offset.
#pragma once
#include "core/region/edge_tree.h"

namespace burin::planar {

/// Loops ready to be offset to their left.
struct Border {
    explicit Border(std::span<const Loop> loops, const Context& context);

    EdgeTree tree;
    std::vector<std::array<Vec2, 2>> normals;  ///< At each edge's start and end.
    std::vector<std::size_t> parents;          ///< Of each loop.
    std::vector<double> areas;                 ///< Of each loop, positive for an outer one.
};

/// One closed curve for each loop of the border, empty where the loop vanishes. Only points proven to lie nearer than
/// `radius` to the border are left out, so the curves hold all of the true offset. Where a range ends without a
/// common tangent circle, a bridge leads over it.
EdgeLoops rawCurvesOf(const Border& border, double radius, const Context& context);

/// The stretches of the border that have no part in `raw`.
std::vector<Polyline2> localRangesOf(const Border& border, const EdgeLoops& raw, double tolerance);

}  // namespace burin::planar
