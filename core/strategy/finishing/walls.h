// Upright walls, finished with the side of a flat or bull-nose cutter.
#pragma once

#include "core/stock/load.h"
#include "core/strategy/finishing/finished_faces.h"
#include "core/strategy/strategy.h"

namespace burin {

struct WallSettings {
    double stepdown = 0;         ///< No pass is deeper.
    std::vector<double> floors;  ///< The heights of the part's level faces.
    bool climb = true;
    bool springPass = false;  ///< Each pass runs twice, to take what the tool's bending has left.
    bool filletsOnly = false;
};

/// Cuts what is not `finished` of the walls, down to the floor or the slope at their foot. Where roughing has left much
/// stock, as in a corner or a narrow slot, that goes first, in shallow steps.
StrategyResult planWalls(const Machining& machining, std::span<const TriangleMesh> walls, const WallSettings& settings,
                         const FinishedFaces& finished, const Context& context = {});

/// A light cut along a wall.
struct WallCut {
    double width = 0.3, feed = 0, speed = 0;
    double mostBend = 0;
};

/// The deepest such cut that the flutes and the bending allow, and at least half the diameter where the flutes do.
double deepestWallCut(const Tool& tool, const LoadModel& model, const WallCut& cut);

}  // namespace burin
