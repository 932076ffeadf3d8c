// Round holes, along any axis, from a surface's triangles alone.
#pragma once

#include <span>
#include "core/mesh/surface.h"

namespace burin {

/// One diameter of a hole: a hollow cylinder that goes all the way round, in nine facets at least.
struct Hole {
    Vec3 top = Vec3::Zero();    ///< The centre of the cylinder's open end.
    Vec3 axis = Vec3::UnitZ();  ///< Out of the hole at `top`.
    double diameter = 0;        ///< Of the true cylinder, on which the mesh's vertices lie.
    double depth = 0;           ///< Of the cylinder, without a drill's point or a countersink.
    bool through = false;       ///< It is open at both ends.
    bool flatBottom = false;
    double clearDiameter = 0;                           ///< Between the facets.
    double sinkDiameter = 0, sinkAngle = 0;             ///< Of a countersink at `top`, if there is one.
    std::vector<std::uint32_t> triangles, sink, point;  ///< Of the cylinder, the countersink and a conical bottom.

    Vec3 bottom() const { return top - axis * depth; }
    /// Whether a tool that comes from `up` goes along it, by an end that is open.
    bool opensToward(const Vec3& up) const { return (through ? std::abs(axis.dot(up)) : axis.dot(up)) > 1 - 1e-7; }
};

/// The narrowest first.
std::vector<Hole> findHoles(const Surface& surface, const Context& context = {});

/// The surface's mesh with the facets of each hole moved out until they enclose its true cylinder.
TriangleMesh withTrueHoles(const Surface& surface, std::span<const Hole> holes);

/// Such as "Ø5 through, 12 deep, countersunk Ø9 × 90°".
std::string describe(const Hole& hole);

}  // namespace burin
