#include "core/strategy/roughing/entry.h"

#include "core/toolpath/pass.h"

namespace burin {
namespace {

/// Rounding could make a shorter move much steeper than planned, so those stay level.
constexpr double kShortestDescent = 0.2;

/// Leaves room for the rounding of longer moves.
double gradientOf(double angle) { return 0.98 * std::tan(radians(angle)); }

}  // namespace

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
        return run >= kShortestDescent ? run : 0;
    };
    double perLap = 0;
    Box3 extent;
    for (std::size_t i = 1; i < lap.size(); ++i) {
        perLap += usable(i);
        extent.extend(lap[i]).extend(lap[0]);
    }
    if (perLap < 2 * shortest || extent.diagonal().norm() < shortest) return std::nullopt;

    const double level = pass[0].z();
    const int laps = std::max(1, int(std::ceil((top - level) / (perLap * gradientOf(angle)))));
    Toolpath ramp{withZ(xy(lap[0]), top), {}};
    double done = 0;
    for (int turn = 0; turn < laps; ++turn) {
        for (std::size_t i = 1; i < lap.size(); ++i) {
            done += usable(i) / (perLap * laps);
            const double z = done > 1 - 1e-9 ? level : std::lerp(top, level, done);
            ramp.moves.push_back({.to = withZ(xy(lap[i]), z), .kind = MoveKind::Ramp});
        }
    }
    return ramp;
}

}  // namespace burin
