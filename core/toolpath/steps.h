// A toolpath as a sequence of steps: moves between poses, cycles, dwells and tool changes.
#pragma once
#include <functional>
#include <memory>

#include "core/toolpath/move.h"

namespace burin {

using PathStep = std::variant<Move, HoleCycle, Dwell, ToolChange, WearOffset>;

/// The plain moves that a cycle stands for.
std::vector<Move> movesOf(const HoleCycle& cycle);

/// A cycle must start where the path ends.
void append(Toolpath& path, const PathStep& step);

/// Joins by a rapid two paths that start and end at one safe height.
void appendPath(Toolpath& path, const Toolpath& next);

/// Calls `visit` for each step, with the pose that it starts from. A cycle comes whole, in place of its moves.
void visitSteps(const Toolpath& path, const std::function<void(const Pose&, const PathStep&)>& visit);

/// A stretch of a toolpath that one tool cuts.
struct ToolRun {
    int tool = 0;
    double speed = 0;
    std::shared_ptr<const Toolpath> path;
};

/// `whole` parted at its tool changes. It begins with the tool and speed that it names.
std::vector<ToolRun> toolRunsOf(const ToolRun& whole);

}  // namespace burin
