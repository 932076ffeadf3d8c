// The surface that a ball sweeps as it rolls between two others (after Ju and Jun).
#pragma once
#include <string>

#include "core/blend/sheet.h"

namespace burin {

/// One position of the rolling ball.
struct BlendSection {
    Vec3 centre = Vec3::Zero();
    std::array<Vec3, 2> normals;  ///< Of the two surfaces, where it touches them.
    /// Where the radius changes along the spine: this one's share of the blend's, and the middle of the arc on the
    /// unit sphere, which then lies along the spine from the centre.
    double scale = 1;
    Vec3 lean = Vec3::Zero();

    /// Along the spine, with the length of the sine of the angle between the surfaces.
    Vec3 forward() const { return normals[0].cross(normals[1]); }
    double angle() const { return std::atan2(forward().norm(), normals[0].dot(normals[1])); }
};

BlendSection between(const BlendSection& a, const BlendSection& b, double share);

/// Arcs from the first surface to the second, ruled from each to the next.
struct Blend {
    double offset = 0;  ///< The largest radius: positive for a concave fillet, negative for a convex round.
    std::vector<BlendSection> sections;
    bool closed = false;  ///< Then the last section is the first again.
    bool corner = false;  ///< The ball rests where it touches three surfaces, and its sections fan out over it.

    double offsetAt(const BlendSection& section) const { return offset * section.scale; }

    /// The point of a section's arc at `share` of its angle.
    Contact at(const BlendSection& section, double share) const;
};

enum class BlendSide { Either, Concave, Convex };

struct BlendSettings {
    double radius = 0;
    BlendSide side = BlendSide::Either;  ///< Either is concave, unless the surfaces form only a convex edge.
    double tolerance = 0.01;             ///< Of the job; the blend uses a twentieth.
    bool extend = true;  ///< Where one surface ends up to a radius before the other, go on to the other's end.
    std::optional<double> endRadius;  ///< At the spine's end, or half-way round a closed one.
};

struct Blends {
    std::vector<Blend> list;  ///< Never empty; the longest first.
    std::vector<std::string> warnings;
};

/// All the blends between two sheets. Throws InputError, with the largest radius that fits if one does, when there is
/// none.
Blends findBlends(const Sheet& first, const Sheet& second, const BlendSettings& settings, const Context& context = {});

/// The blends between each two of three sheets, each as far as the third, and the ball's own surface where they meet.
Blends findCornerBlends(const std::array<const Sheet*, 3>& sheets, const BlendSettings& settings,
                        const Context& context = {});

double spineLength(const Blend& blend);

/// Into how many equal parts every arc must be divided to keep chords within `deviation`, at `layer` over the blend.
int arcParts(const Blend& blend, double deviation, double layer = 0);

/// Facing away from the material, with its borders on the contact curves.
TriangleMesh meshOf(std::span<const Blend> blends, double deviation);

}  // namespace burin
