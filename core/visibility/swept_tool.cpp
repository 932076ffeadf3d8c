#include "core/visibility/swept_tool.h"

#include <algorithm>

namespace burin {
namespace {

using TriangleCorners = std::array<Vec3, 3>;

/// The convex hull of a body at two poses, without its layer.
class PoseHull {
public:
    PoseHull(const SweptTool::Body& body, const Pose& from, const Pose& to, double layer)
        : body_(body),
          poses_{from, to},
          layer_(layer),
          middle_{(from.tip + to.tip) / 2, (from.axis + to.axis).normalized()} {
        const double swing = (from.axis - middle_.axis).norm();
        shift_ = (to.tip - from.tip).norm() / 2 + swing * (body.circles[2].x() + std::abs(body.circles[2].y()));
    }

    bool meets(const Obstacles& obstacles, const Obstacles::Node& node) const {
        if (!mayMeet(node.ball)) return false;
        if (node.count == 0)
            return meets(obstacles, obstacles.nodes()[node.first]) ||
                   meets(obstacles, obstacles.nodes()[node.first + 1]);
        return std::ranges::any_of(
            obstacles.facets().subspan(node.first, node.count),
            [&](const Obstacles::Facet& facet) { return mayMeet(facet.ball) && meets(facet.corners); });
    }

private:
    /// By the cylinder round the body half-way, with room for its motion.
    bool mayMeet(const Obstacles::Ball& ball) const {
        const Vec3 out = ball.centre - middle_.tip;
        const double height = out.dot(middle_.axis),
                     aside = std::sqrt(std::max(0.0, out.squaredNorm() - square(height)));
        const Vec2 gap(aside - body_.circles[2].x(),
                       std::max(body_.circles[0].y() - height, height - body_.circles[2].y()));
        return gap.cwiseMax(0.0).squaredNorm() <= square(ball.radius + layer_ + shift_);
    }

    Vec3 furthestAlong(const Vec3& way) const {
        Vec3 best = Vec3::Zero();
        double most = -kInfinity;
        for (const Pose& pose : poses_) {
            const Vec3 across = pose.axis.cross(way).cross(pose.axis).normalized();
            for (const Vec2& circle : body_.circles) {
                const Vec3 point = pose.tip + pose.axis * circle.y() + across * circle.x();
                if (point.dot(way) <= most) continue;
                most = point.dot(way);
                best = point;
            }
        }
        return best;
    }

    /// By Gilbert, Johnson and Keerthi's walk toward the origin in the difference of the two shapes. It says no only
    /// with a plane that parts them.
    bool meets(const TriangleCorners& triangle) const {
        constexpr int kMostSteps = 48;
        const auto pointAgainst = [&](const Vec3& way) -> Vec3 {
            return furthestAlong(-way) -
                   std::ranges::max(triangle, {}, [&](const Vec3& corner) { return corner.dot(way); });
        };
        const Vec3 foot = middle_.tip + middle_.axis * body_.circles[0].y();
        Vec3 nearest = foot - nearestOnTriangle(foot, triangle);
        TriangleCorners face{nearest, nearest, nearest};
        for (int step = 0; step < kMostSteps; ++step) {
            const double distance = nearest.norm();
            if (step > 0 && distance <= layer_) return true;
            const Vec3 next = pointAgainst(nearest);
            if (next.dot(nearest) > layer_ * distance) return false;
            if (step == 0) face.fill(next);
            if (enclosesOrigin(face, next)) return true;
            const TriangleCorners last = face;
            nearest = Vec3::Constant(kInfinity);
            for (int i = 0; i < 3; ++i) {
                const TriangleCorners tried{next, last[i], last[(i + 1) % 3]};
                const Vec3 point = nearestToOrigin(tried);
                if (point.squaredNorm() >= nearest.squaredNorm()) continue;
                nearest = point;
                face = tried;
            }
        }
        return true;
    }

    static Vec3 nearestToOrigin(const TriangleCorners& corners) {
        if (doubleAreaOf(corners).squaredNorm() > 1e-16) return nearestOnTriangle(Vec3::Zero(), corners);
        const Vec3 one = nearestOnSegment<Vec3>(Vec3::Zero(), corners[0], corners[1]);
        const Vec3 other = nearestOnSegment<Vec3>(Vec3::Zero(), corners[0], corners[2]);
        return one.squaredNorm() < other.squaredNorm() ? one : other;
    }

    static bool enclosesOrigin(const TriangleCorners& face, const Vec3& apex) {
        const double volume = face[0].dot(face[1].cross(face[2]));
        for (int i = 0; i < 3; ++i)
            if (apex.dot(face[i].cross(face[(i + 1) % 3])) * volume >= 0) return false;
        return std::abs(volume) > 1e-10 * face[0].norm() * face[1].norm() * face[2].norm();
    }

    const SweptTool::Body& body_;
    std::array<Pose, 2> poses_;
    double layer_;
    Pose middle_;
    double shift_;  ///< No point of the hull is further from the body half-way.
};

struct PoseOnMove {
    double share;
    Pose pose;
};

/// The hull holds the sweep, but may hold more, so a move that it finds in contact is halved until that is little.
std::optional<double> contactOf(const Obstacles& obstacles, const SweptTool::Body& body, const ToolMotion& motion,
                                const PoseOnMove& from, const PoseOnMove& to, double precision) {
    const double stray = motion.stray(body.circles[2].norm()) * square(to.share - from.share);
    const Pose &start = from.pose, &end = to.pose;
    if (stray < 1 && !PoseHull(body, start, end, body.rounding + stray + 1e-7).meets(obstacles, obstacles.nodes()[0]))
        return std::nullopt;
    const double swing = (end.axis - start.axis).norm(), travel = (end.tip - start.tip).norm();
    const double doubt = stray + swing * (travel + body.circles[2].x()) + square(swing) * body.circles[2].y();
    const double share = (from.share + to.share) / 2;
    if (doubt < precision && travel < 100 * precision) return share;
    const PoseOnMove middle{share, motion.poseAt(share)};
    const std::optional<double> first = contactOf(obstacles, body, motion, from, middle, precision);
    return first ? first : contactOf(obstacles, body, motion, middle, to, precision);
}

}  // namespace

SweptTool::SweptTool(const Obstacles& obstacles, const Profile& cutter, bool ballOnly)
    : SweptTool(obstacles, Assembly{cutter}) {
    if (ballOnly) bodies_[0].circles[2] = bodies_[0].circles[1];
}

/// Each body ends where the next is as wide, and the last has no end.
SweptTool::SweptTool(const Obstacles& obstacles, const Assembly& bodies) : obstacles_(obstacles) {
    const auto widestFrom = [](const Profile& body) {
        return body.base + body.corner + (body.radius - body.corner - body.flat) * body.tanFlank();
    };
    for (std::size_t i = 0; i < bodies.size(); ++i) {
        const Profile& body = bodies[i];
        const double core = std::max(0.0, body.radius - body.corner), widest = widestFrom(body);
        const bool last = i + 1 == bodies.size() || bodies[i + 1].radius < body.radius;
        const double top = last ? kInfinity : std::max(widest, widestFrom(bodies[i + 1]));
        bodies_.push_back(
            {{Vec2(std::min(body.flat, core), body.base + body.corner), Vec2(core, widest), Vec2(core, top)},
             body.corner});
    }
}

std::optional<double> SweptTool::firstContact(const ToolMotion& motion, double precision) const {
    std::optional<double> first;
    // Nothing lies further than this from the tip, anywhere on the move.
    const Obstacles::Ball& all = obstacles_.nodes()[0].ball;
    const double furthest = motion.furthest() + all.centre.norm() + all.radius;
    const PoseOnMove from{0, motion.poseAt(0)}, to{1, motion.poseAt(1)};
    for (Body body : bodies_) {
        body.circles[2].y() = std::max(body.circles[1].y(), std::min(body.circles[2].y(), furthest));
        if (const std::optional<double> share = contactOf(obstacles_, body, motion, from, to, precision))
            first = std::min(first.value_or(1), *share);
    }
    return first;
}

}  // namespace burin
