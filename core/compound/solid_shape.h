// A solid's geometry, exactly and as flat faces.
#pragma once
#include <optional>

#include "core/compound/compound_surface.h"

namespace burin {

/// Flat and convex, anticlockwise seen from outside.
using SolidFace = std::vector<Vec3>;

/// The faces of a polyhedron within `tolerance` of the solid, in the part's coordinates.
/// Throws InputError when a sphere would need too many.
std::vector<SolidFace> facesOf(const Solid& solid, double tolerance);

struct SolidHit {
    double z = 0;
    Vec3 normal = Vec3::UnitZ();  ///< Pointing upward.
    int face = 0;                 ///< Two hits on one smooth face have the same.
};

/// Where the upright line through `place` meets the top of an added solid, or the underside of a removed one.
std::optional<SolidHit> hitOn(const Solid& solid, const Vec2& place);

}  // namespace burin
