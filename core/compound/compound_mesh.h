#pragma once
#include "core/base/context.h"
#include "core/compound/compound_surface.h"
#include "core/mesh/triangle_mesh.h"

namespace burin {

/// A closed, welded mesh within the surface's tolerance. Every sharp edge is an edge of the mesh, and walls are exactly
/// upright. Throws InputError for a surface that is not valid, that folds over, or that needs too many triangles.
TriangleMesh meshCompound(const CompoundSurface& surface, const Context& context = {});

}  // namespace burin
