// Brings in OpenMesh: for this folder's source files only.
#pragma once
#include "core/mesh/topology.h"
#include "core/section/slicer.h"

namespace burin {

inline constexpr std::uint32_t kNoFeature = 0xFFFFFFFF;

/// Its columns are a plane's X and Y, and `direction`, the plane's normal. The identity for +Z.
Eigen::Matrix3d axesAround(const Vec3& direction);

/// A surface seen along a direction. A plateau is a set of joined vertices of one height; most are a single vertex.
struct HeightField {
    HeightField(std::shared_ptr<const Surface> of, const SlicerParameters& parameters, const Context& context);

    // Plain handles: OpenMesh's smart ones carry a pointer through every step.
    const OpenMesh::ArrayKernel& links() const { return surface->topology(); }
    std::uint32_t head(HalfedgeHandle halfedge) const { return links().to_vertex_handle(halfedge).idx(); }
    std::uint32_t tail(HalfedgeHandle halfedge) const { return head(links().opposite_halfedge_handle(halfedge)); }
    double height(std::uint32_t vertex) const { return points[vertex].z(); }

    /// The least height that counts as above the plane at `z`.
    double threshold(double z) const { return z - tolerance; }

    /// Where a halfedge that leads down through the plane meets it.
    Vec2 crossing(HalfedgeHandle halfedge, double z) const {
        const Vec3 &high = points[tail(halfedge)], &low = points[head(halfedge)];
        if (high.z() - z <= tolerance) return xy(high);
        return xy(high) + (xy(low) - xy(high)) * ((high.z() - z) / (high.z() - low.z()));
    }

    /// Calls `visit` with each halfedge that leaves `vertex`.
    template <class Visit>
    void eachSpoke(std::uint32_t vertex, const Visit& visit) const {
        const HalfedgeHandle first = links().halfedge_handle(VertexHandle(int(vertex)));
        HalfedgeHandle spoke = first;
        do {
            visit(spoke);
            spoke = links().cw_rotated_halfedge_handle(spoke);
        } while (spoke != first);
    }

    /// The triangles that lie wholly in a plateau, each as one of its halfedges.
    std::vector<HalfedgeHandle> flatTriangles(std::span<const std::uint32_t> plateauVertices) const;
    std::array<Vec2, 3> cornersOf(HalfedgeHandle triangle) const;

    std::shared_ptr<const Surface> surface;
    Eigen::Matrix3d axes;
    double tolerance = 0;
    std::vector<Vec3> points;            ///< The vertices on those axes, with nearly equal heights made equal.
    std::vector<std::uint32_t> plateau;  ///< For each vertex, the first vertex of its plateau.

    /// For each vertex, the halfedge that leads furthest up or down from its plateau; invalid at an extreme.
    std::vector<HalfedgeHandle> ascent, descent;
};

}  // namespace burin
