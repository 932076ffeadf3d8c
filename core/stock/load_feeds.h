// Feeds that hold the load on a cutter within its limits, and are otherwise as fast as they may be.
#pragma once

#include "core/stock/load.h"
#include "core/stock/stock_field.h"
#include "core/stock/stock_lattice.h"

namespace burin {

/// By this much a thin cut may raise the feed. Beyond that the marks of the teeth would show. They show less behind a
/// ball, whose passes leave ridges anyway.
inline constexpr double kMostThinning = 2.5, kMostThinningOfBall = 4;
inline constexpr double kUsableSharePower = 0.85;

struct FeedLimits {
    double usual = 1000;           ///< The steps of the feeds count from this one.
    double chip = kInfinity;       ///< The thickest.
    double meanForce = kInfinity;  ///< In N.
    double power = kInfinity;      ///< In kW.
    double stress = 900;           ///< In MPa, well under what breaks carbide.
    double deflection = kInfinity;
    double inStock = kInfinity;  ///< The fastest feed while cutting, however thin the chip,
    double inAir = kInfinity;    ///< and where nothing is cut.
};

struct LoadedCutter {
    Profile shape;
    LoadModel model;
    double forceExponent = 0;  ///< Of the model's material.
    double speed = 0;          ///< rev/min
};

/// The feed of a move from the share `from` of its length on.
struct FeedChange {
    double from = 0, feed = 0;
};

/// For each of the path's moves, its feeds in order; none for a move that keeps its own. Those are rapids, and the
/// moves that go steeply down. A move that is not `divisible` gets one feed. The feeds are few: they come in steps of
/// 15%, fall before the load rises, and rise only where that lasts. `stock` is cut.
std::vector<std::vector<FeedChange>> feedsByLoad(const Toolpath& path, StockField& stock, const LoadedCutter& cutter,
                                                 const FeedLimits& limits, bool divisible, const Context& context = {});

/// The path with those feeds. Hole cycles keep theirs.
Toolpath withFeedsByLoad(const Toolpath& path, StockField& stock, const LoadedCutter& cutter, const FeedLimits& limits,
                         const Context& context = {});

/// The same for a path on which the table turns, whose moves are short. The cutter takes stock up to `flutes`.
void setFeedsByLoad(Toolpath& path, StockLattice& stock, const LoadedCutter& cutter, double flutes,
                    const FeedLimits& limits, const Context& context = {});

}  // namespace burin
