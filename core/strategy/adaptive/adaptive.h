#pragma once

#include "core/strategy/roughing/clearing.h"

namespace burin {

struct AdaptiveResult {
    StrategyResult planned;
    std::vector<Vec3> refused;  ///< The cavities that the tool found no way into.
    Region floorCut;            ///< Where its axis was free to go on the lowest level.
};

/// Clears the stock within `limit`, where the tool's axis may go as far as anything but the part is concerned. No cut
/// is wider than the stepover. Levels lie a stepdown apart, and after each the tool steps up, to trim the terraces on
/// slopes and to cut the floors in between.
AdaptiveResult clearAdaptively(const Machining& machining, const ClearingSettings& settings, const Region& limit,
                               const Context& context);

}  // namespace burin
