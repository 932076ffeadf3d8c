// Measuring and cutting up passes.
#pragma once
#include <functional>

#include "core/toolpath/move.h"

namespace burin {

inline bool isClosed(const Pass& pass) { return pass.size() > 2 && pass.front() == pass.back(); }

double lengthOf(const Pass& pass);

/// A point on the move from `pass[move]` to the next.
struct PassPoint {
    std::size_t move = 0;
    Vec3 point;
};

/// Nearest in plan.
PassPoint nearestOn(const Pass& pass, const Vec2& to);

/// The point `distance` from the start, in plan; the end if the pass is shorter.
PassPoint pointAt(const Pass& pass, double distance);

/// The pass from its start to `end`.
Pass upTo(const Pass& pass, const PassPoint& end);

/// The closed pass, starting and ending at `start`.
Pass startingAt(const Pass& loop, const PassPoint& start);

/// With points added so that no move is longer than `longest` in plan.
Pass subdivided(const Pass& pass, double longest);

/// The stretches of the pass that are wanted, judged at points `step` apart and cut within a hundredth of that.
/// `wanted` gets a point and the move's direction in plan. Gaps shorter than `bridge` are kept too.
std::vector<Pass> stretchesOf(const Pass& pass, double step, double bridge,
                              const std::function<bool(const Vec3&, const Vec2&)>& wanted);

}  // namespace burin
