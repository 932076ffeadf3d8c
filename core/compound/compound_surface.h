// A die as Chang, Cho and Yang (1996) model it: a sculptured base, with solids added and removed in order.
#pragma once
#include <span>
#include <string_view>
#include <vector>

#include "core/base/vec.h"

namespace burin {

enum class SolidKind { Box, Cylinder, Cone, Sphere, Prism };

inline constexpr std::array kSolidKinds{SolidKind::Box, SolidKind::Cylinder, SolidKind::Cone, SolidKind::Sphere,
                                        SolidKind::Prism};

/// A solid stands on its own XY plane, centred on its own Z axis; a sphere is centred on its origin. It is tilted
/// about X, then turned about Z, then moved to `at`. `sizesOf` says which of the sizes a kind has.
struct Solid {
    SolidKind kind = SolidKind::Box;
    bool removed = false;  ///< The surface sinks to the solid's underside, rather than rising to its top.
    Vec3 at = Vec3::Zero();
    double length = 20, width = 20, height = 10, radius = 10, topRadius = 0;
    double tilt = 0, turn = 0;  ///< Degrees.
    std::vector<Vec2> outline;  ///< Prism only: the corners of a polygon that does not cross itself.

    bool operator==(const Solid&) const = default;
};

/// Rows of equal length, at least two by two. Seen from above, the surface through them must not fold over.
using PointGrid = std::vector<std::vector<Vec3>>;

struct CompoundSurface {
    PointGrid base;
    std::vector<Solid> solids;
    double tolerance = 0.005;  ///< How far the mesh may lie from the true surface.
    double thickness = 5;      ///< Of the material under the lowest point.

    bool operator==(const CompoundSurface&) const = default;
};

/// One number of a solid, for the file and the editor.
struct SolidSize {
    std::string_view key, label;
    double Solid::* value;
    double least, most;
    bool angle = false;
};

std::vector<SolidSize> sizesOf(SolidKind kind);

/// As the file spells it.
std::string_view nameOf(SolidKind kind);

/// From the solid's own coordinates to the part's. Exact for right angles.
Transform placementOf(const Solid& solid);

/// Throws InputError with the place, as in "solids[2].radius", and the cause.
void validate(const CompoundSurface& surface);

}  // namespace burin
