// Where a tool's axis runs while it works on some faces.
#pragma once
#include "core/contact/profile.h"
#include "core/mesh/triangle_mesh.h"
#include "core/region/region.h"

namespace burin {

/// An outline is this much wider than it must be, since a path strays a little from an upright wall.
inline constexpr double kWallBand = 0.04;

/// The places at which the cutter touches `faces`, which are welded and do not overhang, without rolling over their
/// border. A cutter without a radius gives their silhouette.
Region contactOutline(const TriangleMesh& faces, const Profile& cutter, const Context& context = {});

}  // namespace burin
