// The creases of the surface on which a tool's tip moves: there the tool touches the part twice.
#pragma once
#include "core/strategy/strategy.h"

namespace burin {

/// Joins the points into chains, nearest pairs first, with no branch and no sharp turn back.
std::vector<Pass> chainsOf(const Pass& points, double reach);

/// Clear passes along the creases at which the two contacts' normals differ by at least `angle` degrees.
std::vector<Pass> creasePasses(const Machining& machining, double angle, const Context& context = {},
                               const TipZone* zone = nullptr);

}  // namespace burin
