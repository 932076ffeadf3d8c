// The surface on which a tool's tip moves while it touches the part.
#pragma once
#include "core/mesh/triangle_mesh.h"
#include "core/strategy/strategy.h"

namespace burin {

/// That surface over `zone`, as triangles of about `cell` that meet edge to edge, up walls too. They face the tool, and
/// their corners are exact. Where nothing holds the tool up, they lie at `floor`.
TriangleMesh tipSurface(const Probe& probe, const TipZone& zone, double cell, double floor, const Context& context);

/// A place near the tip's surface, and the direction out of it.
struct SurfacePlace {
    Vec3 point, normal;
};

/// Lays lines that run near the tip's surface onto it. One for each thread.
class Settler {
public:
    /// The lines stray by no more than `reach`. Along the surface, a pass may stray from its line by `aside`.
    Settler(const Machining& machining, double reach, double aside);

    /// Usually one pass, but several where the tool cannot follow the line. No move cuts deeper than the path's
    /// tolerance.
    std::vector<Pass> settle(std::span<const SurfacePlace> line);

private:
    std::optional<Vec3> settled(const SurfacePlace& place);
    bool staysOn(const Vec3& from, const Vec3& to);
    void mend(const Vec3& from, const Vec3& to, Pass& out, int depth);

    Probe probe_, shrunk_, grown_;
    double bottom_, tolerance_, reach_, aside_;
    std::vector<std::size_t> breaks_;  ///< Where in the line being settled a new pass begins.
};

}  // namespace burin
