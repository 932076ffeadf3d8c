// Holes that are made on a helix.
#pragma once

#include "core/strategy/holes/hole_place.h"
#include "core/strategy/strategy.h"

namespace burin {

struct BoreSettings {
    double stepdown = 0;   ///< For each turn, where the hole has been roughed or drilled.
    double rampAngle = 3;  ///< In degrees, where the cutter's end meets stock.
    bool climb = true;
};

/// In diameters of the cutter, the smallest hole that it bores.
inline constexpr double kSmallestBore = 1.08;

/// With an end mill. Solid stock is opened from the middle, and a light helix finishes the wall.
StrategyResult planBores(const Machining& machining, std::vector<HolePlace> holes, const BoreSettings& settings,
                         const Context& context = {});

/// Right-hand threads of the thread mill's pitch, climbing from the bottom of holes that are already made.
/// `major` is their outer diameter; without it, the hole's and a pitch.
StrategyResult planThreads(const Machining& machining, std::vector<HolePlace> holes, std::optional<double> major,
                           const Context& context = {});

}  // namespace burin
