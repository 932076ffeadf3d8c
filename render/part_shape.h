#pragma once
#include "core/base/context.h"
#include "core/mesh/triangle_mesh.h"
#include "render/shape.h"

namespace burin::render {

struct PartShape {
    SharedShape faces;  ///< Shaded smoothly up to each crease.
    SharedShape edges;  ///< The creases and the open borders.
};

/// `mesh` must be welded. Faces that meet at more than `creaseAngle` degrees make a crease.
PartShape partShape(const TriangleMesh& mesh, const Context& context = {}, double creaseAngle = 32);

}  // namespace burin::render
