#pragma once
#include "core/visibility/spherical_map.h"
#include "render/shape.h"

namespace burin::render {

/// A visibility cone, with the steps of its cells smoothed away. The lit shapes have both their sides.
struct ConeShape {
    SharedShape cap;    ///< The free cells, at the cone's length.
    SharedShape walls;  ///< From the apex to the cap's border.
    SharedShape rim;    ///< That border.
    SharedShape ribs;   ///< A few lines along the walls.
};

ConeShape coneShape(const SphereGrid& grid, const SphericalMap& map, const Vec3& apex, double length);

/// An arrow outside `box` that points at its middle from the unit vector `direction`.
Shape arrowFrom(const Vec3& direction, const Box3& box);

}  // namespace burin::render
