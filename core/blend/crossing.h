#pragma once
#include "core/blend/sheet.h"

namespace burin {

/// A point where the two offsets cross, as a place on each sheet.
using CrossingKnot = std::array<SheetPlace, 2>;

struct CrossingCurve {
    std::vector<std::array<CrossingKnot, 2>> segments;  ///< In order; each lies in one pair of triangles.
    bool closed = false;
};

/// Every curve in which the two sheets cross when each is moved by `offset` along its normals.
std::vector<CrossingCurve> crossOffsets(const Sheet& first, const Sheet& second, double offset, const Context& context);

}  // namespace burin
