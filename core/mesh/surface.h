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
    bool closed = false;
    std::vector<std::string> warnings;  ///< One sentence a finding, for the user.
};

/// A welded mesh and its topology. Immutable, and safe to share between threads.
class Surface {
public:
    /// Welds `mesh` and turns its shells outward. No triangle is lost, whatever state the mesh is in.
    explicit Surface(TriangleMesh mesh, const Context& context = {});

    /// Every triangle given, in the order given.
    const TriangleMesh& mesh() const { return mesh_; }
    const Box3& bounds() const { return bounds_; }
    const SurfaceReport& report() const { return report_; }

private:
    TriangleMesh mesh_;
    Box3 bounds_;
    SurfaceReport report_;
    std::shared_ptr<const Topology> topology_;
};

}  // namespace burin
