#include "core/strategy/roughing/entry.h"

#include "core/toolpath/pass.h"

namespace burin {
namespace {

/// Rounding could make a shorter move much steeper than planned, so it descends less by the error in its two heights.
constexpr double kShortMove = 0.2, kRoundingOfHeights = 0.002;

/// Leaves room for the rounding of longer moves.
double gradientOf(double angle) { return 0.98 * std::tan(radians(angle)); }

}  // namespace

Room roomNear(const Region& region, const Vec2& from, double enough) {
    constexpr int kMostRounds = 40;
    const auto roomAt = [&](const Vec2& at) {
        return Room{at, distanceToBorder(region, at) * (contains(region, at) ? 1 : -1)};
    };
    Room best = roomAt(from);
    double step = enough / 4;
    for (int round = 0; round < kMostRounds && best.radius < enough && step > enough / 1000; ++round) {
        const Vec2 centre = best.centre;
        for (int way = 0; way < 8; ++way) {
            const double angle = kPi / 4 * way + 0.3 * round;
            const Room tried = roomAt(centre + step * Vec2(std::cos(angle), std::sin(angle)));
            if (tried.radius > best.radius + step / 20) best = tried;
        }
        if (best.centre == centre) step /= 2;
    }
    return best;
}

Toolpath helixDown(const Vec3& centre, double radius, double top, double angle, bool anticlockwise) {
    const int halves = std::max(2, int(std::ceil((top - centre.z()) / (kPi * radius * gradientOf(angle)))));
    const auto at = [&](int half) {
        const double side = half % 2 == 0 ? radius : -radius;
        return Vec3(centre.x() + side, centre.y(), std::lerp(top, centre.z(), double(half) / halves));
    };
    Toolpath helix{at(0), {}};
    for (int half = 1; half <= halves; ++half)
        helix.moves.push_back({.to = at(half),
                               .kind = MoveKind::Ramp,
                               .curve = anticlockwise ? Curve::Anticlockwise : Curve::Clockwise,
                               .centre = centre});
    return helix;
}

std::optional<Toolpath> rampDown(const Pass& pass, double stretch, double shortest, double top, double angle) {
    Pass lap = upTo(pass, pointAt(pass, stretch));
    if (!isClosed(lap)) {
        const Pass out = lap;
        lap.insert(lap.end(), out.rbegin() + 1, out.rend());
    }
    const auto usable = [&](std::size_t i) {
        const double run = xy(lap[i] - lap[i - 1]).norm();
        return run >= kShortMove ? run : std::max(0.0, run - kRoundingOfHeights / gradientOf(angle));
    };
    double perLap = 0;
    Box2 extent(xy(lap[0]));
    for (std::size_t i = 1; i < lap.size(); ++i) {
        perLap += usable(i);
        extent.extend(xy(lap[i]));
    }
    if (perLap < shortest / 2 || extent.diagonal().norm() < shortest) return std::nullopt;

    const double fall = top - pass[0].z();
    const int laps = std::max(1, int(std::ceil(fall / (perLap * gradientOf(angle)))));
    Toolpath ramp{withZ(xy(lap[0]), top), {}};
    double done = 0;
    for (int turn = 0; turn < laps; ++turn) {
        for (std::size_t i = 1; i < lap.size(); ++i) {
            done += usable(i) / (perLap * laps);
            const double z = lap[i].z() + (done > 1 - 1e-9 ? 0 : fall * (1 - done));
            ramp.moves.push_back({.to = withZ(xy(lap[i]), z), .kind = MoveKind::Ramp});
        }
    }
    return ramp;
}

}  // namespace burin
