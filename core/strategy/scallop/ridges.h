// Where two fronts meet, the passes on either side may lie up to twice their spacing apart.
#pragma once
#include "core/strategy/scallop/level_lines.h"

namespace burin {

/// Lines along those places, where the `lines` of the field `depths`, which are `step` apart, leave a ridge.
std::vector<LevelLine> ridgeLines(const FrontMesh& surface, const VertexField& depths, std::span<const LevelLine> lines,
                                  double step, double ball, const Context& context);

}  // namespace burin
