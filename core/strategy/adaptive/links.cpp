#include "core/strategy/adaptive/links.h"

namespace burin {
namespace {

double lengthAlong(const Polyline2& points) {
    double length = 0;
    for (std::size_t i = 1; i < points.size(); ++i) length += (points[i] - points[i - 1]).norm();
    return length;
}

/// To the left, from one heading to another. Nothing for much more than half a turn.
std::optional<Polyline2> leftTurn(const Vec2& centre, double radius, const Vec2& from, const Vec2& to) {
    constexpr double kStep = 0.15, kSlightest = 0.2;
    double angle = std::atan2(cross(from, to), from.dot(to));
    if (angle < -kSlightest) angle += 2 * kPi;
    if (angle > 1.2 * kPi) return std::nullopt;
    const int count = int(std::max(0.0, angle) / kStep) + 1;
    Polyline2 points;
    for (int i = 0; i <= count; ++i)
        points.push_back(centre +
                         radius * (from * std::sin(angle * i / count) - leftOf(from) * std::cos(angle * i / count)));
    return points;
}

}  // namespace

double LowLink::length() const { return lengthAlong(out) + (in.front() - out.back()).norm() + lengthAlong(in); }

bool isOpenWay(const LevelMap& map, const Polyline2& points, double skin) {
    for (std::size_t i = 1; i < points.size(); ++i) {
        const Vec2 way = points[i] - points[i - 1];
        for (double along = 0; along < way.norm();) {
            const Vec2 at = points[i - 1] + way.normalized() * along;
            const double room = map.roomAt(at);
            if (room < kSteeringMargin / 2 ||
                (map.widthAt(at, way.normalized()) > map.width() / 2 && !map.isClear(at, skin)))
                return false;
            along += std::clamp(room, map.radius() / 10, map.radius() / 3);
        }
    }
    return true;
}

std::optional<LowLink> lowLink(const LevelMap& map, const Course& from, const Course& to, double skin) {
    const double gap = (to.at - from.at).norm();
    const auto isOpen = [&](const LowLink& link) {
        Polyline2 points = link.out;
        points.insert(points.end(), link.in.begin(), link.in.end());
        return isOpenWay(map, points, skin);
    };
    for (const double share : {1.0, 0.35}) {
        const double radius = share * std::min(gap / 6, 0.6 * map.radius());
        const Vec2 first = from.at + leftOf(from.heading) * radius, second = to.at + leftOf(to.heading) * radius;
        const Vec2 way = (second - first).normalized();
        const std::optional<Polyline2> out = leftTurn(first, radius, from.heading, way),
                                       in = leftTurn(second, radius, way, to.heading);
        if (out && in && radius > 0.01 && isOpen({*out, *in})) return LowLink{*out, *in};
    }
    const LowLink straight{{from.at}, {to.at}};
    return isOpen(straight) ? std::optional(straight) : std::nullopt;
}

}  // namespace burin
