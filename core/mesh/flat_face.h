#pragma once
#include "core/mesh/surface.h"

namespace burin {

/// Connected triangles in one plane.
struct FlatFace {
    Vec3 normal = Vec3::Zero();  ///< Outward, of length 1; zero when the face has no area.
    double area = 0;
    std::vector<std::uint32_t> triangles;

    /// Closed, without the first point repeated, and with the face on their left. The outline comes first, then holes.
    std::vector<std::vector<Vec3>> loops;
};

/// The face around `triangle`, a number in `surface.mesh()`: all that joins it within `tolerance` of its plane.
FlatFace flatFaceAround(const Surface& surface, std::size_t triangle, double tolerance = 0.001);

}  // namespace burin
