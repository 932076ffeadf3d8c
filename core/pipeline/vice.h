#pragma once

#include <array>

#include "core/document/fixture_settings.h"
#include "core/mesh/triangle_mesh.h"
#include "core/stock/standing_stock.h"

namespace burin {

/// The near jaw, the far jaw and the bed of a vice that has closed on `work`. The work rests on parallels, which lie
/// under it and so are out of the tool's way. Throws InputError when the grip is more than the jaws' height.
std::array<Box3, 3> viceBodies(const FixtureSettings& vice, const Box3& work);

struct Bearing {
    Box3 work;           ///< From jaw to jaw, and from the lowest stock up.
    double contact = 0;  ///< The flat area on which the worse jaw bears.
    bool enough = true;
};

/// Closes the jaws on what stands of the stock, which has just begun the set-up that `toPart` turns into work
/// coordinates. A jaw that stops within the stock's resolution of the blank's face, or of the part, is put exactly
/// there.
Bearing closeOn(const FixtureSettings& vice, const Box3& blank, const StandingStock& stock,
                const Eigen::Matrix3d& toPart, const TriangleMesh* part);

}  // namespace burin
