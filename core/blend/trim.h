// What is left of the surfaces beside a blend.
#pragma once
#include "core/blend/blend.h"

namespace burin {

/// Places points against the nearest section of some blends, which must outlive it. The measures are positive inside
/// what they describe, and change by no more than about the distance that the point moves.
class BlendZone {
public:
    explicit BlendZone(std::span<const Blend> blends);

    /// How far a point of surface 0 or 1 lies past its contact curve, where the blend takes its place.
    double pastContact(const Vec3& point, int surface) const;

    /// As `pastContact`, but only between the ends of an open blend.
    double replaced(const Vec3& point, int surface) const;

    /// How deep a point lies in the corner that a convex round takes off.
    double inCorner(const Vec3& point) const;

    /// The blend's normal where a ball about `centre` touches it, if it does to within `slack`.
    std::optional<Vec3> normalUnder(const Vec3& centre, double radius, double slack) const;

private:
    struct Placed {
        BlendSection section;
        double offset = 0;
        double inside = kInfinity;  ///< From the nearer end of an open blend.
    };
    Placed place(const Vec3& point) const;

    std::vector<std::pair<const Blend*, std::size_t>> steps_;
    std::vector<const Blend*> corners_;
    BoxTree tree_;
};

/// The triangles that a cutter of the blends must not enter: the blends, the sheets that are not null, curved as their
/// normals imply, and the part if there is one. Convex rounds take their corners off the sheets and the part.
TriangleMesh blendedSolid(std::span<const Blend> blends, const std::array<const Sheet*, 2>& sheets,
                          const TriangleMesh* part, double tolerance, const Context& context = {});

}  // namespace burin
