#pragma once
#include <vector>

#include "core/base/context.h"
#include "core/contact/tree_layout.h"
#include "core/mesh/triangle_mesh.h"

namespace burin {

/// An eight-wide tree over triangles, whose nodes bound the height at which any upright tool can touch them.
/// It serves every tool; ask it through a Probe. Immutable, and safe to share between threads.
class HeightTree {
public:
    /// `mesh` must have a triangle. Winding, sharing and area do not matter.
    explicit HeightTree(const TriangleMesh& mesh, const Context& context = {});

    const Box3& bounds() const { return bounds_; }

    /// The height of the highest vertex over `area`, or `floor` if that is more.
    double highestVertex(const Box2& area, double floor) const;

private:
    friend class Probe;
    kernel::TreeView view() const { return {nodes_.data(), leaves_.data()}; }

    Box3 bounds_;
    Vec3 origin_;
    std::vector<kernel::Node> nodes_;
    std::vector<kernel::Leaf> leaves_;
};

}  // namespace burin
