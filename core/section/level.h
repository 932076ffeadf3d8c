// What one plane cuts from a surface. Points are in the plane's frame: plain X and Y when it is normal to +Z.
#pragma once
#include <cstdint>
#include <vector>

#include "core/base/vec.h"

namespace burin {

/// Seen from above, the material lies on its left. A closed contour does not repeat its first point.
struct Contour {
    std::vector<Vec2> points;
    bool closed = false;
};

/// Contours, joined along the surface's boundary where they are open. The first point is not repeated.
struct SliceLoop {
    std::vector<Vec2> points;
    std::vector<std::uint32_t> contours;  ///< Numbers in `Level::contours`; none when the loop is all boundary.

    /// For `Slicer::featuresAbove` and `featuresBelow`: a vertex on either side of the plane for each piece.
    std::vector<std::uint32_t> upperVertices, lowerVertices;
};

/// A connected area of material in the plane.
struct SliceRegion {
    SliceLoop outer;                 ///< Anticlockwise.
    std::vector<SliceLoop> islands;  ///< Clockwise: the holes in it.
    double area = 0;                 ///< Without the islands.
};

struct Level {
    double z = 0;  ///< The plane's height along the direction.
    std::vector<Contour> contours;
    std::vector<SliceRegion> regions;  ///< Largest first.
};

}  // namespace burin
