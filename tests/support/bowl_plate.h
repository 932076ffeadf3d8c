#pragma once
#include "tests/support/turned_part.h"

namespace burin::test {

/// A round plate of radius 25 with its top at Z0. Its bowl is 8 deep, and 12 in radius at the rim.
inline TriangleMesh bowlPlate() {
    std::vector<Vec2> outline{{0, -12}, {25, -12}, {25, 0}};
    const double rim = std::asin(12.0 / 13);
    for (int i = 24; i >= 0; --i) outline.emplace_back(13 * std::sin(rim * i / 24), 5 - 13 * std::cos(rim * i / 24));
    return turnedPart(outline, 72);
}

}  // namespace burin::test
