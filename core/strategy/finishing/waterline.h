#pragma once
#include "core/strategy/strategy.h"

namespace burin {

struct WaterlineSettings {
    double stepdown = 0.35;
    std::vector<double> floors;          ///< The part's flat floors, each of which gets a level.
    double minSlope = 0, maxSlope = 90;  ///< Degrees from the horizontal; only slopes between are cut.
    bool climb = true;
    bool bothWays = false;  ///< Open passes may run either way, so that the tool stays down between them.
    double rampAngle = 10;  ///< Of the links between levels, in degrees.
    Wanted wanted;
};

/// Finishing along the contours at which the tool touches the part, level by level, one wall or cavity at a time.
StrategyResult planWaterline(const Machining& machining, const WaterlineSettings& settings,
                             const Context& context = {});
UnlinkedPasses findWaterline(const Machining& machining, const WaterlineSettings& settings, const Context& context);

/// The stepdown that leaves `scallop` on all slopes from `minSlope` up; from 45 degrees up when there is no limit.
double stepdownFor(const Tool& tool, double scallop, double minSlope);

}  // namespace burin
