#include "core/toolpath/steps.h"

#include <algorithm>

#include "core/base/error.h"

namespace burin {

std::vector<Move> movesOf(const HoleCycle& cycle) {
    constexpr double kUsualGap = 0.25;
    // The drill comes back to as far above its last peck as it started above the first.
    const double gap = cycle.retract > cycle.top ? cycle.retract - cycle.top : kUsualGap;
    std::vector<Move> moves;
    const auto rapid = [&](double z) { moves.push_back({.to = withZ(cycle.at, z), .kind = MoveKind::Rapid}); };
    const auto feed = [&](double z) {
        moves.push_back({.to = withZ(cycle.at, z), .kind = MoveKind::Cut, .feed = cycle.feed});
    };
    if (cycle.clear > cycle.retract) rapid(cycle.retract);
    for (std::size_t i = 1; i < cycle.pecks; ++i) {
        const double z = std::lerp(cycle.top, cycle.bottom, double(i) / double(cycle.pecks));
        feed(z);
        if (cycle.kind == CycleKind::Peck) rapid(cycle.retract);
        if (z + gap < cycle.retract) rapid(z + gap);
    }
    feed(cycle.bottom);
    if (cycle.kind == CycleKind::Ream || cycle.kind == CycleKind::Tap) feed(cycle.retract);
    if (moves.back().to.z() < cycle.height()) rapid(cycle.height());
    return moves;
}

void append(Toolpath& path, const PathStep& step) {
    if (const auto* const move = std::get_if<Move>(&step)) {
        path.moves.push_back(*move);
    } else if (const auto* const cycle = std::get_if<HoleCycle>(&step)) {
        ensure((path.end() - withZ(cycle->at, cycle->height())).norm() < 1e-6, "a cycle starts where the tool is");
        path.events.push_back({path.moves.size(), *cycle});
        std::ranges::copy(movesOf(*cycle), std::back_inserter(path.moves));
    } else if (const auto* const dwell = std::get_if<Dwell>(&step)) {
        path.events.push_back({path.moves.size(), *dwell});
    } else if (const auto* const offset = std::get_if<WearOffset>(&step)) {
        path.events.push_back({path.moves.size(), *offset});
    } else {
        path.events.push_back({path.moves.size(), std::get<ToolChange>(step)});
    }
}

void appendPath(Toolpath& path, const Toolpath& next) {
    if (next.moves.empty()) return;
    if (path.moves.empty())
        path.start = next.start;
    else
        path.moves.push_back({.to = next.start, .kind = MoveKind::Rapid});
    for (const PathEvent& event : next.events) path.events.push_back({path.moves.size() + event.move, event.step});
    path.moves.insert(path.moves.end(), next.moves.begin(), next.moves.end());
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
