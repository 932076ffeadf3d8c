#pragma once

#include "core/strategy/finishing/finished_faces.h"
#include "core/strategy/strategy.h"

namespace burin {

/// A place where the tool can stand against a wall that is not yet finished.
struct WallColumn {
    Vec2 axis;
    double foot = 0;      ///< The lowest that the tip need go, or can.
    double top = 0;       ///< The highest level at which the tool's side still follows the wall.
    bool level = false;   ///< The foot is on a floor or in the open, and so the same for its neighbours.
    bool fillet = false;  ///< The wall ends in a fillet that the cutter's corner fits.
};

/// At most `spacing` apart along each of the `walls`. `floors` are the heights of the part's level faces.
std::vector<WallColumn> wallColumns(const Machining& machining, std::span<const TriangleMesh> walls,
                                    std::span<const double> floors, const FinishedFaces& finished, double spacing,
                                    const Context& context);

}  // namespace burin
