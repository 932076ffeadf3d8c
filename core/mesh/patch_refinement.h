// Brings the triangles of a parametric surface within a distance of it.
#pragma once
#include <functional>

#include "core/base/context.h"
#include "core/mesh/triangle_mesh.h"

namespace burin {

/// A point of a surface, with its derivatives.
struct SurfaceSample {
    Vec3 at, du, dv;
};

using ParametricSurface = std::function<SurfaceSample(const Vec2& uv)>;

/// Triangles that run anticlockwise in a surface's parameters, without overlapping there.
struct ParametricMesh {
    TriangleMesh mesh;
    std::vector<Vec2> uv;  ///< One a vertex.
};

struct RefinementSettings {
    double deviation = 0.0025;
    std::size_t mostTriangles = 20'000'000;  ///< Refining stops here.
    /// Ascending. The surface is also sampled where these lines cross, so that no bump hides inside a triangle.
    std::vector<double> uLines, vLines;
};

struct Refinement {
    double deviation = 0;  ///< The greatest found that remains: above the one asked for where the border is too coarse.
    double gap = 0;        ///< How far the vertices given lie off the surface. Not counted in `deviation`.
};

/// Splits and turns inner edges until samples of every edge and triangle lie within the deviation. The border and the
/// vertices given stay as they are, so neighbouring patches still fit.
Refinement refinePatch(ParametricMesh& patch, const ParametricSurface& surface, const RefinementSettings& settings,
                       const Context& context = {});

/// For each side, numbered as in mending.h, the one that runs against it between the same vertices, or `kOpenSide`.
std::vector<std::uint32_t> twinSides(const TriangleMesh& mesh);

}  // namespace burin
