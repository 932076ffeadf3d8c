#pragma once
#include "core/region/edge.h"

namespace burin::planar {

struct Crossing {
    Vec2 point;
    std::array<std::size_t, 2> edges;
};

/// Where edges meet, other than neighbours at their joint, by a sweep over monotone chains. With `slack`, edges that
/// come that near meet too. Bridges are passed over.
std::vector<Crossing> findCrossings(const EdgeLoops& loops, double slack, const Context& context);

}  // namespace burin::planar
