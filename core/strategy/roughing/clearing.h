// Pocketing and roughing: both clear areas of stock level by level, in rings.
#pragma once
#include "core/strategy/strategy.h"

namespace burin {

struct ClearingSettings {
    double stepover = 0;         ///< At most 95% of the diameter.
    double stepdown = 0;         ///< No cut is deeper, ridges of a rounded cutter included.
    std::vector<double> floors;  ///< The part's flat floors, each of which gets a level.
    double wallStock = 0;        ///< Left for a last, light pass along the walls of each level.
    bool climb = true;
    bool helix = true;          ///< Enter by a helix where one fits; else by a ramp along the pass.
    double rampAngle = 3;       ///< Degrees.
    double heavyFeed = 0.5;     ///< The share of the feed for entries, full-width cuts and tight corners.
    bool rest = false;          ///< Earlier operations have milled the stock.
    std::vector<Vec2> drilled;  ///< Holes that the tool may go down, where they are wide and deep enough.
    double leastRest = 0;       ///< Rest roughing in rings leaves stock that is no thicker than this.
    bool adaptive = false;      ///< In place of rings. The stepover is then the widest cut.
    double stepUp = kInfinity;  ///< The height of the terraces that adaptive clearing leaves on slopes.
};

/// Roughs the stock down to the part. Each level avoids all of the part at and above it, grown by the allowance.
/// Only stock that still stands is cut, so after a larger tool this is rest roughing. Needs `machining.stock`.
StrategyResult planRough(const Machining& machining, const ClearingSettings& settings, const Context& context = {});

/// Clears `region` from the stock's top to `machining.bottom`, keeping the allowance on its walls, and off the part if
/// there is one. The warnings name what stays, beyond the fillets in its corners. Needs `machining.stock`.
StrategyResult planPocket(const Machining& machining, const Region& region, const ClearingSettings& settings,
                          const Context& context = {});

/// The warning that names cavities which a tool could not enter.
std::string tooSmallWarning(const std::vector<Vec3>& places);

/// 45% of the diameter, or less for a rounded cutter, so that its ridges stay under a third of the stepdown.
double clearingStepover(const Tool& tool, double stepdown);

}  // namespace burin
