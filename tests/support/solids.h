// Small surfaces and tools for tests.
#pragma once
#include <array>
#include <functional>

#include "core/mesh/triangle_mesh.h"

namespace burin::test {

/// One of each shape, at sizes that no grid of the tests lines up with.
inline constexpr std::array kToolSpecs{"ball:4.6", "flat:4.6", "bull:4.6:0.9", "cone:4.6:70", "taper:1.3:24:4.6"};

void addBlock(TriangleMesh& mesh, const Box3& box);

/// The graph of `height` over `area`, in `cells` by `cells` pairs of triangles.
TriangleMesh heightField(const Box2& area, int cells, const std::function<double(const Vec2&)>& height);

/// Hills with blocks, a fin and an overhang on them, about 40 mm across, turned about Z. Each seed gives another.
TriangleMesh landscape(unsigned seed);

}  // namespace burin::test
