#pragma once
#include <array>
#include <cstdint>
#include <vector>

#include "core/base/context.h"
#include "core/base/vec.h"

namespace burin {

inline constexpr std::uint32_t kNoNeighbour = UINT32_MAX;

/// A point's neighbours, anticlockwise: the next on its pass, the nearest on the pass to the left, the one before,
/// and the nearest on the pass to the right. kNoNeighbour where there is none.
using FourNeighbours = std::array<std::uint32_t, 4>;

/// Writes over `normals` with those of the surface through `points`, the centres of a ball cutter, wherever a point has
/// a triangle.
void estimateNormals(const std::vector<Vec3>& points, const std::vector<FourNeighbours>& neighbours,
                     double cutterRadius, std::vector<Vec3>& normals, const Context& context);

}  // namespace burin
