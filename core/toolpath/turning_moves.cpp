#include "core/toolpath/turning_moves.h"

#include "core/base/error.h"
#include "core/toolpath/move_limit.h"

namespace burin {
namespace {

constexpr double kShareOfTopFeed = 0.95, kStandingStill = 0.002;

}  // namespace

TurningMoves::TurningMoves(const TurningMachine& machine) : machine_(machine), at_{Vec3(0, 0, machine.turningHeight)} {
    path_.start = at_.linear;
}

void TurningMoves::add(const AxisPositions& to, MoveKind kind, double feed) {
    if ((to.linear - at_.linear).norm() < 1e-4 && to.rotary == at_.rotary) return;
    const Linkage moving = machine_.interpolation();
    if (kind == MoveKind::Rapid && !(to.rotary == at_.rotary ? moving.keepsUpright() : moving.isPlain()))
        std::tie(kind, feed) = std::pair(MoveKind::Link, kShareOfTopFeed * machine_.topFeed);
    const Pose pose = Kinematics::poseAt(to);
    path_.moves.push_back({.to = pose.tip, .kind = kind, .feed = feed, .axis = pose.axis});
    path_.angles.push_back(to.rotary);
    checkMoveCount(path_.moves.size());
    at_ = to;
}

/// On any machine but a plain one, the turn is made in steps that keep to the sphere of the turning height.
void TurningMoves::riseAndTurnTo(const AxisPositions& target) {
    constexpr double kStep = 4;
    add({withZ(xy(at_.linear), machine_.turningHeight), at_.rotary}, MoveKind::Rapid, 0);
    const AxisPositions from = at_, to{withZ(xy(target.linear), machine_.turningHeight), target.rotary};
    const int count =
        machine_.interpolation().isPlain() ? 1 : int((to.rotary - from.rotary).cwiseAbs().maxCoeff() / kStep) + 1;
    for (int i = 1; i < count; ++i) {
        const Vec3 rotary = from.rotary + (to.rotary - from.rotary) * i / count;
        add({from.linear + (to.linear - from.linear) * i / count, (rotary * 1000).array().round() / 1000},
            MoveKind::Rapid, 0);
    }
    add(to, MoveKind::Rapid, 0);
}

Toolpath TurningMoves::finish() {
    if (!path_.moves.empty()) riseAndTurnTo({});
    return std::move(path_);
}

void holdToRates(Toolpath& path, const TurningMachine& machine) {
    const auto linearAt = [&](const Vec3& tip, const Vec3& angles) -> Vec3 {
        return machine.linkage.toPart(angles).inverse(Eigen::Isometry) * tip;
    };
    for (std::size_t i = 0; i < path.moves.size(); ++i) {
        const Vec3 before = i > 0 ? path.angles[i - 1] : Vec3::Zero();
        Move& move = path.moves[i];
        if (move.kind == MoveKind::Rapid || path.angles[i] == before) continue;
        const double travel = (linearAt(move.to, path.angles[i]) - linearAt(path.from(i), before)).norm();
        const double least = std::max(travel / (kShareOfTopFeed * machine.topFeed),
                                      (path.angles[i] - before).cwiseAbs().maxCoeff() / machine.rotaryRate / 60);
        // Where the tip stands still, a control that holds it takes the feed for degrees a minute.
        if (machine.tipControl && (move.to - path.from(i)).norm() < kStandingStill)
            move.feed = std::min(kShareOfTopFeed * machine.topFeed, 60 * machine.rotaryRate);
        else
            move.feed *= std::min(1.0, path.minutesOf(i) / least);
    }
}

Toolpath asTurningPath(const Toolpath& path, const Vec3& angles, const TurningMachine& machine, double deviation) {
    for (const PathEvent& event : path.events) {
        const auto* const cycle = std::get_if<HoleCycle>(&event.step);
        if (std::holds_alternative<WearOffset>(event.step) || (cycle != nullptr && cycle->kind == CycleKind::Tap))
            throw InputError(
                "a tilted head can neither tap nor compensate for wear unless the control tilts the plane");
    }
    TurningMoves moves(machine);
    moves.riseAndTurnTo({path.start, angles});
    moves.add({path.start, angles}, MoveKind::Rapid, 0);
    Pass ends;
    for (std::size_t i = 0; i < path.moves.size(); ++i) {
        ends.clear();
        appendChords(path.from(i), path.moves[i], deviation, ends);
        for (const Vec3& end : ends) moves.add({end, angles}, path.moves[i].kind, path.moves[i].feed);
    }
    Toolpath turning = moves.finish();
    holdToRates(turning, machine);
    return turning;
}

}  // namespace burin
