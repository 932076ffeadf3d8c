// What a plan leaves, and why.
#pragma once
#include "core/planner/survey.h"

namespace burin {

struct Uncut {
    Miss cause = Miss::Hidden;
    double share = 0;                  ///< Of the part's surface.
    std::string reason;                ///< A sentence or two: how much, why, where, and what would help.
    std::vector<SurfacePoint> points;  ///< Spread evenly over it.
};

/// A finishing tool that only its length keeps from some of the surface.
struct ShortTool {
    std::string label;
    Tool tool;          ///< At its longest.
    double needed = 0;  ///< The stick-out that would reach all of that.
};

/// One word for scripts, such as "hidden".
std::string_view keyOf(Miss cause);

/// Gathers the points by their misses, the largest share first. `smallest` is the last finishing tool.
std::vector<Uncut> uncutOf(const Job& job, std::span<const SurfacePoint> points, std::span<const Miss> misses,
                           const Tool& smallest, const std::optional<ShortTool>& tooShort = {});

}  // namespace burin
