#pragma once
#include <memory>
#include <string>
#include <vector>

#include "core/base/context.h"
#include "core/mesh/triangle_mesh.h"

namespace burin {

struct Topology;

/// What welding and joining found.
struct SurfaceReport {
    bool closed = false;                ///< No edge belongs to just one triangle.
    std::vector<std::string> warnings;  ///< One sentence a finding, for the user.

    std::size_t shells = 0;
    std::size_t boundaryEdges = 0;
    std::size_t nonManifoldEdges = 0;     ///< Shared by more than two triangles.
    std::size_t nonManifoldVertices = 0;  ///< Where separate fans of triangles touch.
    std::size_t weldedVertices = 0;       ///< Moved onto a neighbour to close a crack.
    std::size_t degenerateTriangles = 0;  ///< Without area.
    std::size_t duplicateTriangles = 0;
    std::size_t flippedTriangles = 0;
    std::size_t twistedEdges = 0;  ///< Cut because the surface has only one side.
    double area = 0;
    double volume = 0;  ///< Of the closed shells.
};

/// A welded mesh and its topology. Immutable, and safe to share between threads.
class Surface {
public:
    /// Welds `mesh` and turns its shells outward. No triangle is lost, whatever state the mesh is in.
    explicit Surface(TriangleMesh mesh, const Context& context = {});

    /// Every triangle given, in the order given. A non-manifold vertex appears once for each fan around it.
    const TriangleMesh& mesh() const { return mesh_; }
    const Box3& bounds() const { return bounds_; }
    const SurfaceReport& report() const { return report_; }

    /// Declared in topology.h.
    const Topology& topology() const { return *topology_; }

private:
    TriangleMesh mesh_;
    Box3 bounds_;
    SurfaceReport report_;
    std::shared_ptr<const Topology> topology_;
};

}  // namespace burin
