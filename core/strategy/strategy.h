// What every strategy is given, and what it gives.
#pragma once
#include <functional>
#include <optional>
#include <string>

#include "core/region/region.h"
#include "core/strategy/path_builder.h"
#include "core/strategy/tip_zone.h"

namespace burin {

struct Machining {
    const HeightTree* part = nullptr;
    Tool tool;
    double allowance = 0;            ///< Left on the part.
    double holderClearance = 0.5;    ///< Kept between the part and what does not cut.
    double tolerance = 0.01;         ///< Of the job. A strategy uses only its share.
    double bottom = 0;               ///< The tip goes no lower.
    std::optional<Region> boundary;  ///< The tool's axis stays inside it while cutting.
    Linking linking;
    StockField* stock = nullptr;  ///< Absent when the part is already roughed. The strategy cuts it as it goes.
    const HeightTree* fixtures = nullptr;
    double fixtureClearance = 0;           ///< Kept between them and all of the tool.
    const HeightTree* standing = nullptr;  ///< Stock that the shank and holder must keep off.
    double top = kInfinity;                ///< A finishing tip cuts no higher.
    const HeightTree* area = nullptr;      ///< The faces to finish, if not all.
    const HeightTree* avoided = nullptr;   ///< Faces that the tool keeps further from,
    double avoidedAllowance = 0;           ///< by this much.
    bool draft = false;                    ///< The path is only to be looked at, and need not finish every spot.

    double pathTolerance() const;
    /// The tool against the part, with the allowance and the clearance, and against the fixtures. Needs a part.
    Probe probe() const;
    /// The same where there may be no part; nothing when there is nothing to avoid.
    std::optional<Probe> obstacles() const;
    PathBuilder builder() const;
    /// The stretches on which the cutter touches the area, below the top.
    std::vector<Pass> withinArea(std::vector<Pass> passes) const;
};

/// The places at which a strategy is to cut. Everywhere, when `at` is empty.
struct Wanted {
    std::function<bool(const Vec3&)> at;
    double step = 0;                ///< How far apart it is asked.
    double bridge = 0;              ///< Gaps shorter than this are cut through.
    const TipZone* zone = nullptr;  ///< If given, holds every place that is wanted.

    std::vector<Pass> of(std::vector<Pass> passes) const;
};

struct StrategyResult {
    Toolpath path;
    std::vector<std::string> warnings;
    std::vector<double> levels;  ///< Top first.
};

/// Passes that have been found. Finding them leaves the stock alone, so it can go on beside other work; this links
/// them, and cuts the stock. Call it once, while the machining lives.
using UnlinkedPasses = std::function<StrategyResult(const Context&)>;

/// Throws InputError when `count` passes or levels are more than any job could want; `cause` names what to change.
std::size_t checkedCount(double count, std::string_view what, std::string_view cause);

/// Whether a link on the straight way strays no more than about `slack` outside the boundary, if there is one.
bool keepsToBoundary(const Machining& machining, const Vec2& from, const Vec2& to, double slack);

/// The warning for a path that the shank or holder kept from the surface.
std::string heldOffWarning();
/// The same, naming the fixtures too if there are any.
std::string heldOffWarning(const Machining& machining);

}  // namespace burin
