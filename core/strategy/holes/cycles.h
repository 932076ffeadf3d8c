// Holes that are made by going straight down.
#pragma once

#include "core/strategy/holes/hole_place.h"
#include "core/strategy/strategy.h"

namespace burin {

enum class HoleWork { Spot, Drill, Peck, BreakChip, Ream, Countersink, Tap };

struct CycleSettings {
    /// Nothing for drilling that pecks as the depth asks: none to three diameters, a chip break to five, then full.
    std::optional<HoleWork> work;
    std::optional<double> peck;  ///< Without it, the diameter.
    double breakout = 0.5;       ///< How far the tool's full diameter goes past the end of a through hole.
    bool canned = true;
    double speed = 0;  ///< A tap's feed follows from it.
};

/// The tip goes no lower than the part, the fixtures, the flutes and `machining.bottom` allow, and the warnings say
/// where that leaves a hole short. The part's holes should enclose their true cylinders.
StrategyResult planCycles(const Machining& machining, std::vector<HolePlace> holes, const CycleSettings& settings,
                          const Context& context = {});

}  // namespace burin
