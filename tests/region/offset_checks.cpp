#include "tests/region/offset_checks.h"

#include <fmt/format.h>

#include "core/region/boolean.h"
#include "core/region/border_index.h"
#include "tests/region/peers.h"

namespace burin::test {
namespace {

std::string placed(std::string_view what, const Vec2& point) {
    return fmt::format("{} at ({:.7f}, {:.7f})", what, point.x(), point.y());
}

/// Calls `visit` with points of every edge and the normals there, to the left.
void sampleEdges(const Region& region, const std::function<void(const Vec2&, const Vec2&)>& visit) {
    for (const Loop& loop : region.loops) {
        for (std::size_t i = 0; i < loop.size(); ++i) {
            const Vec2 chord = loop[(i + 1) % loop.size()].point - loop[i].point;
            const double sweep = 4 * std::atan(loop[i].bulge);
            for (const double share : {0.0, 0.21, 0.5, 0.83}) {
                const double scale = sweep == 0 ? share : std::sin(share * sweep / 2) / std::sin(sweep / 2);
                visit(loop[i].point + Eigen::Rotation2Dd((share - 1) * sweep / 2) * chord * scale,
                      Eigen::Rotation2Dd((share - 0.5) * sweep) * leftOf(chord).normalized());
            }
        }
    }
}

}  // namespace

std::string breachOfDistance(const Region& region, double distance, const Region& result) {
    constexpr double kAllowed = 1e-4;
    const BorderIndex input(region);
    const BorderIndex output(result);
    const double radius = std::abs(distance);
    const bool inward = distance < 0;
    std::string breach;
    sampleEdges(result, [&](const Vec2& point, const Vec2&) {
        if (input.within(point, radius - kAllowed))
            breach = placed(fmt::format("only {} away", input.distance(point)), point);
        if (!input.within(point, radius + kAllowed)) breach = placed("too far away", point);
        if (input.contains(point) != inward) breach = placed("on the wrong side", point);
    });
    sampleEdges(region, [&](const Vec2& foot, const Vec2& normal) {
        const Vec2 near = foot + normal * ((inward ? 1 : -1) * (radius - kAllowed));
        if (output.contains(near) == inward) breach = placed("a part is too near", near);
        for (const double turn : {0.0, -0.3, 0.3, -1.0, 1.0}) {
            const Vec2 point = foot + Eigen::Rotation2Dd(turn) * normal * ((inward ? 1 : -1) * (radius + 2 * kAllowed));
            if (input.within(point, radius + kAllowed) || input.contains(point) != inward) continue;
            if (output.contains(point) != inward) breach = placed("a part is missing", point);
        }
    });
    return breach;
}

std::string disagreementWithClipper(const Region& region, double distance, const Region& result) {
    constexpr double kAllowed = 0.002;
    constexpr double kChords = 0.0004;
    const Region excess = subtract(result, clipperOffset(region, distance + kAllowed, kChords), kChords);
    if (area(excess) > 1e-6)
        return placed(fmt::format("{} mm² more than Clipper", area(excess)), excess.loops[0][0].point);
    const Region lack = subtract(clipperOffset(region, distance - kAllowed, kChords), result, kChords);
    if (area(lack) > 1e-6) return placed(fmt::format("{} mm² less than Clipper", area(lack)), lack.loops[0][0].point);
    return {};
}

}  // namespace burin::test
