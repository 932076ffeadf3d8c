// The surface that a ball sweeps as it rolls between two others (after Ju and Jun).
#pragma once
#include <string>

#include "core/blend/sheet.h"

namespace burin {

/// One position of the rolling ball.
struct BlendSection {
    Vec3 centre = Vec3::Zero();
    std::array<Vec3, 2> normals;  ///< Of the two surfaces, where it touches them.

    /// Along the spine, with the length of the sine of the angle between the surfaces.
    Vec3 forward() const { return normals[0].cross(normals[1]); }
    double angle() const { return std::atan2(forward().norm(), normals[0].dot(normals[1])); }
};

BlendSection between(const BlendSection& a, const BlendSection& b, double share);

/// Arcs from the first surface to the second, ruled from each to the next.
struct Blend {
    double offset = 0;  ///< The radius: positive for a concave fillet, negative for a convex round.
    std::vector<BlendSection> sections;
    bool closed = false;  ///< Then the last section is the first again.

    /// The point of a section's arc at `share` of its angle.
    Contact at(const BlendSection& section, double share) const;
};

enum class BlendSide { Either, Concave, Convex };

struct BlendSettings {
    double radius = 0;
    BlendSide side = BlendSide::Either;  ///< Either is concave, unless the surfaces form only a convex edge.
    double tolerance = 0.01;             ///< Of the job; the blend uses a twentieth.
    bool extend = true;  ///< Where one surface ends up to a radius before the other, go on to the other's end.
};

struct Blends {
    std::vector<Blend> list;  ///< Never empty; the longest first.
    std::vector<std::string> warnings;
};

/// All the blends between two sheets. Throws InputError, with the largest radius that fits if one does, when there is
/// none.
Blends findBlends(const Sheet& first, const Sheet& second, const BlendSettings& settings, const Context& context = {});

double spineLength(const Blend& blend);

/// Into how many equal parts every arc must be divided to keep chords within `deviation`, at `layer` over the blend.
int arcParts(const Blend& blend, double deviation, double layer = 0);

/// Facing away from the material, with its borders on the contact curves.
TriangleMesh meshOf(std::span<const Blend> blends, double deviation);

}  // namespace burin
