#include "core/toolpath/steps.h"

#include <algorithm>

#include "core/base/error.h"

namespace burin {

std::vector<Move> movesOf(const HoleCycle& cycle) {
    const double gap = cycle.retract - cycle.top;  // The drill comes back to as far above its last peck.
    std::vector<Move> moves;
    for (std::size_t i = 1; i <= cycle.pecks; ++i) {
        const double z = std::lerp(cycle.top, cycle.bottom, double(i) / double(cycle.pecks));
        moves.push_back({.to = withZ(cycle.at, z), .kind = MoveKind::Cut, .feed = cycle.feed});
        moves.push_back({.to = withZ(cycle.at, cycle.retract), .kind = MoveKind::Rapid});
        if (i < cycle.pecks) moves.push_back({.to = withZ(cycle.at, z + gap), .kind = MoveKind::Rapid});
    }
    return moves;
}

void append(Toolpath& path, const PathStep& step) {
    if (const auto* const move = std::get_if<Move>(&step)) {
        path.moves.push_back(*move);
    } else if (const auto* const cycle = std::get_if<HoleCycle>(&step)) {
        ensure((path.end() - withZ(cycle->at, cycle->retract)).norm() < 1e-6, "a cycle starts where the tool is");
        path.events.push_back({path.moves.size(), *cycle});
        std::ranges::copy(movesOf(*cycle), std::back_inserter(path.moves));
    } else if (const auto* const dwell = std::get_if<Dwell>(&step)) {
        path.events.push_back({path.moves.size(), *dwell});
    } else {
        path.events.push_back({path.moves.size(), std::get<ToolChange>(step)});
    }
}

void visitSteps(const Toolpath& path, const std::function<void(const Pose&, const PathStep&)>& visit) {
    std::size_t move = 0;
    const auto moveOnTo = [&](std::size_t end) {
        for (; move < end; ++move) visit(path.poseBefore(move), path.moves[move]);
    };
    for (const PathEvent& event : path.events) {
        moveOnTo(event.move);
        std::visit([&](const auto& step) { visit(path.poseBefore(move), step); }, event.step);
        if (const auto* const cycle = std::get_if<HoleCycle>(&event.step)) move += movesOf(*cycle).size();
    }
    moveOnTo(path.moves.size());
}

std::vector<ToolRun> toolRunsOf(const ToolRun& whole) {
    const auto changesTool = [](const PathEvent& event) { return std::holds_alternative<ToolChange>(event.step); };
    if (std::ranges::none_of(whole.path->events, changesTool)) return {whole};

    std::vector<ToolRun> runs;
    std::shared_ptr<Toolpath> current;
    const auto begin = [&](const ToolChange& change, const Pose& pose) {
        current = std::make_shared<Toolpath>(Toolpath{.start = pose.tip, .startAxis = pose.axis});
        runs.push_back({change.tool, change.speed, current});
    };
    begin({whole.tool, whole.speed}, whole.path->poseBefore(0));
    visitSteps(*whole.path, [&](const Pose& pose, const PathStep& step) {
        if (const auto* const change = std::get_if<ToolChange>(&step))
            begin(*change, pose);
        else
            append(*current, step);
    });
    return runs;
}

}  // namespace burin
