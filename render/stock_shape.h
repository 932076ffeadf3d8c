#pragma once
#include <functional>

#include "render/part_shape.h"

namespace burin::render {

/// The shaded faces of `mesh`, parted into `count` shapes by what `bandOf` says of each triangle.
std::vector<SharedShape> bandedShapes(const TriangleMesh& mesh, std::size_t count,
                                      const std::function<std::size_t(const TriangleMesh::Triangle&)>& bandOf,
                                      const Context& context = {});

}  // namespace burin::render
