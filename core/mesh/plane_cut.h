// A section through a mesh, for the eye.
#pragma once
#include "core/mesh/triangle_mesh.h"

namespace burin {

/// Where the plane of the points whose product with `normal` is `offset` cuts the triangles, in no order.
std::vector<std::pair<Vec3, Vec3>> planeCut(const TriangleMesh& mesh, const Vec3& normal, double offset);

/// The unit normal of the plane through `axis` and `contact`, or else `way`, or else of any that holds `axis`.
Vec3 sectionNormal(const Vec3& axis, const Vec3& contact, const Vec3& way);

}  // namespace burin
