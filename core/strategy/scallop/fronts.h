// Fronts that spread over a mesh, and the distances that they measure.
#pragma once
#include <span>

#include "core/base/context.h"
#include "core/mesh/triangle_mesh.h"

namespace burin {

/// A number for each vertex of a mesh.
using VertexField = std::vector<double>;

/// Of `field` in a triangle, times twice its area.
Vec3 weightedGradient(const TriangleMesh& mesh, const VertexField& field, std::uint32_t triangle);

/// What a way counts for in `FrontMesh::spread`, as a share of its length, when the normal changes so along it.
double costOfWay(const Vec3& way, const Vec3& changeOfNormal, double ball);

class FrontMesh {
public:
    /// The triangles must meet edge to edge. They may be of any shape.
    FrontMesh(TriangleMesh mesh, const Context& context);

    const TriangleMesh& mesh() const { return mesh_; }
    /// Smoothed over a few triangles.
    const Vec3& normalAt(std::uint32_t vertex) const { return normals_[vertex]; }
    std::span<const std::uint32_t> trianglesAt(std::uint32_t vertex) const {
        return std::span(fans_).subspan(starts_[vertex], starts_[vertex + 1] - starts_[vertex]);
    }

    /// Lowers each distance that is not negative to a neighbour's plus the way there, as far as `limit`. With the
    /// radius of a `ball` whose tip moves on the mesh, a way counts for the scallop that it leaves: for less over a
    /// hump, and for more across a hollow.
    void spread(VertexField& distances, double limit, double ball, const Context& context) const;

    /// The distance from the line on which `field` is zero, where it is positive: as `spread` gives it. Elsewhere it is
    /// negative, and true only beside the line.
    VertexField depthIn(const VertexField& field, double limit, double ball, const Context& context) const;

    struct Smoothing {
        int rounds = 0;
        double mostFall = 0, mostRise = 0;
        double from = 0, to = kInfinity;  ///< Only values between these change, or count.
    };
    /// Evens out the field's wobbles, and leaves a steady slope as it is.
    void smooth(VertexField& field, const Smoothing& smoothing, const Context& context) const;

private:
    double arrivalAt(std::uint32_t vertex, std::uint32_t from, std::uint32_t other, const VertexField& distances,
                     double ball) const;

    TriangleMesh mesh_;
    std::vector<std::uint32_t> starts_, fans_;
    std::vector<Vec3> normals_;
};

}  // namespace burin
