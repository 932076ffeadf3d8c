#include "core/strategy/multiaxis/turning_path.h"

namespace burin {
namespace {

/// A rapid starts and ends at rest, so over a shorter way a fast feed is quicker.
constexpr double kShortestRapid = 12;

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
    if (space.motionOf(start, end).stray(space.radius()) <= 2 * tolerance &&
        (*centre - middle.centre).norm() < 1.5 * tolerance) {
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

/// A lollipop under an overhang cannot back out along its axis, so it first moves off the surface.
std::optional<BallPose> TurningPath::wayOutFrom(const BallPose& pose) const {
    const Vec3 normal = space_.choicesAt(pose.centre, {}).normal;
    for (const double radii : {0.0, 0.5, 1.0, 2.0, 3.0, 5.0}) {
        const BallPose out{pose.centre + normal * radii * space_.radius(), pose.angles};
        const AxisPositions axes = space_.axesAt(out),
                            top{withZ(xy(axes.linear), space_.setting().motion.turningHeight), axes.rotary};
        if (space_.isClear(space_.axesAt(pose), axes) && space_.isClear(axes, top) &&
            space_.isInAir(raisedBy(axes, space_.radius()), top))
            return out;
    }
    return std::nullopt;
}

/// The pass is shortened until there is a way out at each end. False when nothing is left of it.
bool TurningPath::addWaysOut(std::vector<BallPose>& pass) const {
    for (int end = 0; end < 2; ++end) {
        std::optional<BallPose> out;
        while (!pass.empty() && !(out = wayOutFrom(pass.back()))) pass.pop_back();
        if (!out) return false;
        pass.push_back(*out);
        std::ranges::reverse(pass);
    }
    return true;
}

double TurningPath::feedInAir() const {
    return std::max(space_.machining().linking.feeds.cut, 0.6 * space_.setting().motion.topFeed);
}

void TurningPath::comeDownTo(const AxisPositions& target) {
    const Linking& linking = space_.machining().linking;
    const double height = moves_.position().linear.z() - target.linear.z();
    double above = linking.clearance + 2 * space_.skin();
    while (above < height && !space_.isInAir(moves_.position(), raisedBy(target, above))) above *= 1.5;
    const bool far = height > kShortestRapid + linking.clearance;
    if (above < height) moves_.add(raisedBy(target, above), far ? MoveKind::Rapid : MoveKind::Link, feedInAir());
    moves_.add(target, MoveKind::Plunge, linking.feeds.cut);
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
    std::vector<AxisPositions> way{raisedBy(moves_.position(), lift)};
    for (int i = 1; i <= count; ++i) {
        const double share = double(i) / count;
        const BallPose pose{from.centre + (to.centre - from.centre) * share,
                            from.angles + (to.angles - from.angles) * share};
        const AxisPositions next = i < count ? space_.axesAt(pose) : raisedBy(space_.axesAt(target), lift);
        const Pose tool = Kinematics::poseAt(next);
        if (turn / count > kMostTurning * (tool.tip - Kinematics::poseAt(way.back()).tip).norm() ||
            space_.choicesAt(pose.centre, {&tool.axis, 1}).free.count() == 0 || !space_.isClear(way.back(), next) ||
            !space_.isInAir(way.back(), next))
            return false;
        way.push_back(next);
    }
    const Linking& linking = space_.machining().linking;
    moves_.add(way[0], lift > kShortestRapid ? MoveKind::Rapid : MoveKind::Link, feedInAir());
    for (const AxisPositions& axes : std::span(way).subspan(1))
        moves_.add(axes, MoveKind::Link, lift > space_.skin() ? feedInAir() : linking.feeds.cut);
    return true;
}

void TurningPath::cut(std::vector<BallPose> pass) {
    if (space_.machining().tool.neckDiameter > 0 && !addWaysOut(pass)) return;
    const Vec2 turns = space_.table().unwound(pass[0].angles, last_.value_or(BallPose()).angles) - pass[0].angles;
    for (BallPose& pose : pass) pose.angles += turns;
    const AxisPositions start = space_.axesAt(pass[0]);
    const double radius = space_.radius();
    const auto hops = [&](double radii) { return hopTo(pass[0], radii * radius); };
    if (!last_ || !space_.machining().linking.localRapids ||
        std::ranges::none_of(std::array{0.3, 1.0, 3.0, 6.0, 12.0}, hops))
        moves_.riseAndTurnTo(start);
    comeDownTo(start);
    for (const BallPose& pose : pass)
        moves_.add(space_.axesAt(pose), MoveKind::Cut, space_.machining().linking.feeds.cut);
    last_ = pass.back();
}

}  // namespace burin
