// Round parts, which have holes, floors, walls and chamfers of known sizes.
#pragma once

#include "core/mesh/triangle_mesh.h"

namespace burin::test {

/// A closed outline of (radius, height), anticlockwise, turned about Z.
inline TriangleMesh turnedPart(const std::vector<Vec2>& outline, int sides = 180, const Vec2& centre = Vec2::Zero()) {
    TriangleMesh mesh;
    const auto at = [&](const Vec2& point, int side) {
        const double angle = 2 * kPi * (side % sides) / sides;
        return withZ(centre + point.x() * Vec2(std::cos(angle), std::sin(angle)), point.y());
    };
    for (std::size_t i = 0; i < outline.size(); ++i) {
        const Vec2 &a = outline[i], &b = outline[(i + 1) % outline.size()];
        for (int side = 0; side < sides; ++side) {
            if (a.x() > 0) mesh.add(at(a, side), at(a, side + 1), at(b, side + 1));
            if (b.x() > 0) mesh.add(at(a, side), at(b, side + 1), at(b, side));
        }
    }
    return mesh;
}

/// 30 across and 20 thick, with its top at Z0 and a hole through it.
inline TriangleMesh washer(double hole, int sides = 180, const Vec2& centre = Vec2::Zero()) {
    return turnedPart({{hole / 2, -20}, {15, -20}, {15, 0}, {hole / 2, 0}}, sides, centre);
}

}  // namespace burin::test
