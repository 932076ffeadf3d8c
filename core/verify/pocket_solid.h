#pragma once
#include "core/mesh/triangle_mesh.h"
#include "core/region/region.h"

namespace burin {

/// What must be left when `region` is pocketed from `top` down to `floor`: its walls, its floor, and the top face out
/// to `extent`. With it a pocket is proven as a part is. Arcs become chords within `tolerance`.
TriangleMesh pocketSolid(const Region& region, double top, double floor, const Box2& extent, double tolerance);

}  // namespace burin
