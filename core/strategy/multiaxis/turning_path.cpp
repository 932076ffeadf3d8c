#include "core/strategy/multiaxis/turning_path.h"

#include "core/toolpath/move_limit.h"

namespace burin {
namespace {

/// In degrees for each millimetre of the tip's way. More than this makes the table whip round a tool that stands still.
constexpr double kMostTurning = 12;

BallPose halfWay(const BallPose& from, const BallPose& to) {
    return {(from.centre + to.centre) / 2, (from.angles + to.angles) / 2};
}

bool followBallDown(const BallSpace& space, const BallPose& from, const BallPose& to, int depth,
                    std::vector<BallPose>& poses) {
    constexpr int kDeepest = 8;
    const AxisPositions start = space.axesAt(from), end = space.axesAt(to);
    BallPose middle = halfWay(from, to);
    const std::optional<Vec3> centre = space.settled(middle.centre, false);
    if (!centre) return false;
    const double tolerance = space.machining().pathTolerance();
    if (strayOnMove(start, end, 0) <= 2 * tolerance && (*centre - middle.centre).norm() < 1.5 * tolerance) {
        if (space.isClear(start, end)) {
            poses.push_back(to);
            return true;
        }
        if (const AxisPositions between = space.axesAt({*centre, middle.angles}); !space.isClear(between, between))
            return false;
    }
    middle.centre = *centre;
    return depth < kDeepest && followBallDown(space, from, middle, depth + 1, poses) &&
           followBallDown(space, middle, to, depth + 1, poses);
}

AxisPositions raisedBy(AxisPositions axes, double lift) {
    axes.linear.z() += lift;
    return axes;
}

}  // namespace

bool followBall(const BallSpace& space, const BallPose& from, const BallPose& to, std::vector<BallPose>& poses) {
    const std::size_t count = poses.size();
    if (followBallDown(space, from, to, 0, poses)) return true;
    poses.resize(count);
    return false;
}

TurningPath::TurningPath(const BallSpace& space) : space_(space), at_{Vec3(0, 0, space.setting().turningHeight)} {
    path_.start = at_.linear;
}

/// The feed is that of the tip on the part, or less where the machine's axes could not keep up.
void TurningPath::add(const AxisPositions& to, MoveKind kind, double feed) {
    const double travel = (to.linear - at_.linear).norm(), turn = (to.rotary - at_.rotary).cwiseAbs().maxCoeff();
    if (travel < 1e-4 && turn == 0) return;
    const Pose pose = Kinematics::poseAt(to);
    if (turn > 0 && kind != MoveKind::Rapid) {
        const double length = std::max((pose.tip - path_.end()).norm(), kShortestTurningMove);
        feed = length / std::max({length / feed, travel / (0.95 * space_.setting().topFeed),
                                  turn / space_.setting().rotaryRate / 60});
    }
    path_.moves.push_back({.to = pose.tip, .kind = kind, .feed = feed, .axis = pose.axis});
    path_.angles.push_back(to.rotary);
    checkMoveCount(path_.moves.size());
    at_ = to;
}

void TurningPath::comeDownTo(const AxisPositions& target) {
    const Linking& linking = space_.machining().linking;
    if (at_.linear.z() > target.linear.z() + 2 * linking.clearance)
        add(raisedBy(target, linking.clearance), MoveKind::Rapid, 0);
    add(target, MoveKind::Plunge, linking.feeds.cut);
}

/// In the air the table turns at a feed, since a rapid need not keep its axes in step.
bool TurningPath::hopTo(const BallPose& target, double lift) {
    constexpr double kTurnOfPiece = 4;
    const auto lifted = [&](const BallPose& pose) {
        return BallPose{pose.centre + lift * Kinematics::toPart(space_.table().rotaryOf(pose.angles)).col(2),
                        pose.angles};
    };
    const BallPose from = lifted(last_.value_or(target)), to = lifted(target);
    const double turn = (to.angles - from.angles).cwiseAbs().maxCoeff();
    const int count = int(turn / kTurnOfPiece) + 1;
    std::vector<AxisPositions> way{raisedBy(at_, lift)};
    for (int i = 1; i <= count; ++i) {
        const double share = double(i) / count;
        const BallPose pose{from.centre + (to.centre - from.centre) * share,
                            from.angles + (to.angles - from.angles) * share};
        const AxisPositions next = i < count ? space_.axesAt(pose) : raisedBy(space_.axesAt(target), lift);
        const Pose tool = Kinematics::poseAt(next);
        if (turn / count > kMostTurning * (tool.tip - Kinematics::poseAt(way.back()).tip).norm() ||
            space_.choicesAt(pose.centre, {&tool.axis, 1}).free.count() == 0 || !space_.isClear(way.back(), next))
            return false;
        way.push_back(next);
    }
    const Linking& linking = space_.machining().linking;
    add(way[0], lift > 2 * linking.clearance ? MoveKind::Rapid : MoveKind::Link, linking.feeds.cut);
    for (const AxisPositions& axes : std::span(way).subspan(1))
        add(axes, MoveKind::Link, std::max(linking.feeds.cut, 0.6 * space_.setting().topFeed));
    return true;
}

void TurningPath::riseAndTurnTo(const AxisPositions& target) {
    const double height = space_.setting().turningHeight;
    add({withZ(xy(at_.linear), height), at_.rotary}, MoveKind::Rapid, 0);
    add({withZ(xy(target.linear), height), target.rotary}, MoveKind::Rapid, 0);
}

void TurningPath::cut(std::vector<BallPose> pass) {
    const Vec2 turns = space_.table().unwound(pass[0].angles, last_.value_or(BallPose()).angles) - pass[0].angles;
    for (BallPose& pose : pass) pose.angles += turns;
    const AxisPositions start = space_.axesAt(pass[0]);
    const double radius = space_.radius();
    const auto hops = [&](double radii) { return hopTo(pass[0], radii * radius); };
    if (!last_ || !space_.machining().linking.localRapids ||
        std::ranges::none_of(std::array{0.3, 1.0, 3.0, 6.0, 12.0}, hops))
        riseAndTurnTo(start);
    comeDownTo(start);
    for (const BallPose& pose : pass) add(space_.axesAt(pose), MoveKind::Cut, space_.machining().linking.feeds.cut);
    last_ = pass.back();
}

Toolpath TurningPath::finish() {
    if (last_) riseAndTurnTo({});
    return std::move(path_);
}

}  // namespace burin
