#include "core/strategy/multiaxis/tilted_passes.h"

#include <fmt/format.h>

#include "core/base/number.h"
#include "core/base/parallel.h"
#include "core/strategy/multiaxis/ball_runs.h"
#include "core/strategy/multiaxis/turning_path.h"

namespace burin {
namespace {

/// The axes for one run.
class RunTilter {
public:
    RunTilter(const BallSpace& space, BallRun run) : space_(space), run_(std::move(run)), ways_(run_.centres.size()) {}

    /// Two free positions may have no free way between them. They are then struck off, and the search is made again.
    std::vector<std::vector<BallPose>> tilt(const Vec2& before, const Context& context) {
        constexpr int kSearches = 3;
        for (int search = 1;; ++search) {
            chosen_ = chooseAxes(space_.table(), run_.choices, before, context);
            smooth(before, context);
            std::vector<std::size_t> blocked = follow(context);
            if (!blocked.empty()) {
                unsmooth(blocked);
                blocked = follow(context);
            }
            if (search == kSearches || !strike(blocked)) break;
        }
        std::vector<std::vector<BallPose>> passes;
        for (std::size_t i = 0; i < poses_.size(); ++i) {
            if (ways_[i].poses.empty()) passes.push_back({poses_[i]});
            passes.back().insert(passes.back().end(), ways_[i].poses.begin(), ways_[i].poses.end());
        }
        return passes;
    }

private:
    /// To a place from the one before it; without poses where there is none.
    struct Way {
        Eigen::Vector4d angles = Eigen::Vector4d::Constant(kInfinity);  ///< At its ends, as it was tried.
        std::vector<BallPose> poses;
    };

    /// Among free positions of the grid it is taken to be, since each move is checked afterward.
    bool isFree(std::size_t place, const Vec2& angles) const {
        if (space_.table().liesAmong(angles, run_.choices[place].free)) return true;
        const Vec3 axis = Kinematics::toPart(space_.table().rotaryOf(angles)).col(2);
        return space_.choicesAt(run_.centres[place], {&axis, 1}).free.count() > 0;
    }

    /// Spreads each step of the grid over the places round it, where the tool is free there.
    void smooth(Vec2 last, const Context& context) {
        constexpr int kRounds = 10;
        stepped_.clear();
        for (const ChosenAxis& axis : chosen_)
            stepped_.push_back(last = space_.table().unwound(space_.table().at(axis.position), last));
        std::vector<Vec2> angles = stepped_;
        for (std::size_t i = 0; i < angles.size(); ++i)
            if (const std::optional<Vec3>& wanted = run_.choices[i].wanted)
                if (const auto exact = space_.table().anglesNear(*wanted, angles[i]); exact && isFree(i, *exact))
                    angles[i] = *exact;
        for (int round = 0; round < kRounds; ++round) {
            const std::vector<Vec2> earlier = angles;
            parallelRuns(angles.size(), 256, context, [&](std::size_t begin, std::size_t end) {
                for (std::size_t i = std::max<std::size_t>(begin, 1); i < end && i + 1 < angles.size(); ++i) {
                    const Vec2 mean = (earlier[i - 1] + 2 * earlier[i] + earlier[i + 1]) / 4;
                    if (chosen_[i].jumps || chosen_[i + 1].jumps || (mean - earlier[i]).norm() < 0.05) continue;
                    if (isFree(i, mean)) angles[i] = mean;
                }
            });
        }
        poses_.clear();
        for (std::size_t i = 0; i < angles.size(); ++i) poses_.push_back({run_.centres[i], angles[i]});
    }

    void unsmooth(std::span<const std::size_t> blocked) {
        for (const std::size_t i : blocked)
            for (const std::size_t end : {i - 1, i}) poses_[end].angles = stepped_[end];
    }

    /// Returns the places to which there should be a way, and is none.
    std::vector<std::size_t> follow(const Context& context) {
        parallelRuns(poses_.size(), 32, context, [&](std::size_t begin, std::size_t end) {
            for (std::size_t i = std::max<std::size_t>(begin, 1); i < end; ++i) {
                const BallPose &from = poses_[i - 1], &to = poses_[i];
                const Eigen::Vector4d angles(from.angles.x(), from.angles.y(), to.angles.x(), to.angles.y());
                if (angles == ways_[i].angles) continue;
                ways_[i] = {angles};
                const double way =
                    (Kinematics::poseAt(space_.axesAt(to)).tip - Kinematics::poseAt(space_.axesAt(from)).tip).norm();
                if ((to.angles - from.angles).cwiseAbs().maxCoeff() <= kMostTurning * std::max(way, 0.7))
                    followBall(space_, from, to, ways_[i].poses);
            }
        });
        std::vector<std::size_t> blocked;
        for (std::size_t i = 1; i < poses_.size(); ++i)
            if (ways_[i].poses.empty() && !chosen_[i].jumps) blocked.push_back(i);
        return blocked;
    }

    /// False when nothing could be struck off.
    bool strike(std::span<const std::size_t> blocked) {
        bool struck = false;
        for (const std::size_t i : blocked) {
            for (const std::size_t end : {i - 1, i}) {
                BitSet& free = run_.choices[end].free;
                // Its choices may have been its neighbours'.
                const BitSet own = free & space_.choicesAt(run_.centres[end], space_.table().directions()).free;
                if (own.count() > 0 && own != free) {
                    free = own;
                    struck = true;
                }
                if (free.count() < 2) continue;
                free.set(chosen_[end].position, false);
                struck = true;
            }
        }
        return struck;
    }

    const BallSpace& space_;
    BallRun run_;
    std::vector<ChosenAxis> chosen_;
    std::vector<Vec2> stepped_;  ///< The chosen positions, with C unwound.
    std::vector<BallPose> poses_;
    std::vector<Way> ways_;
};

}  // namespace

StrategyResult planTiltedPasses(const BallSpace& space, const std::vector<Pass>& centres, double spacing,
                                const Context& context) {
    std::vector<Vec3> missed;
    std::vector<BallRun> runs = runsAlong(space, centres, spacing, missed, context.stage(0, 0.5));
    TurningPath path(space);
    Vec2 angles = Vec2::Zero();
    for (std::size_t i = 0; i < runs.size(); ++i) {
        context.report(0.5 + 0.5 * double(i) / double(runs.size()));
        for (std::vector<BallPose>& pass : RunTilter(space, std::move(runs[i])).tilt(angles, context.stage(1, 1))) {
            angles = pass.back().angles;
            if (const AxisPositions start = space.axesAt(pass[0]); space.isClear(start, start))
                path.cut(std::move(pass));
        }
    }
    StrategyResult planned{path.finish()};
    if (!missed.empty())
        planned.warnings.push_back(
            fmt::format("From no direction does the tool reach about {} mm of the passes, as at X{} Y{} Z{}. A longer "
                        "stick-out would reach more.",
                        formatNumber(double(missed.size()) * spacing, 0), formatNumber(missed[0].x(), 1),
                        formatNumber(missed[0].y(), 1), formatNumber(missed[0].z(), 1)));
    return planned;
}

std::vector<Pass> centresOf(const Toolpath& path, double radius, double spacing) {
    std::vector<Pass> passes(1);
    for (std::size_t i = 0; i < path.moves.size(); ++i) {
        const Move& move = path.moves[i];
        if (move.kind != MoveKind::Cut) {
            if (!passes.back().empty()) passes.emplace_back();
            continue;
        }
        const int count = int(lengthOf(path.from(i), move) / spacing) + 1;
        for (int k = passes.back().empty() ? 0 : 1; k <= count; ++k)
            passes.back().emplace_back(pointAlong(path.from(i), move, double(k) / count) + Vec3(0, 0, radius));
    }
    return passes;
}

}  // namespace burin
