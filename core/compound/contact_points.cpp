#include "core/compound/contact_points.h"

#include "core/base/bisect.h"

namespace burin {
namespace {

using MaybeContact = std::optional<ContactPoint>;

/// Lower than this, a wall is rounding's doing.
constexpr double kLowestWall = 1e-3;

bool onOneFace(const MaybeContact& a, const MaybeContact& b) {
    return a && b ? a->solid == b->solid && a->face == b->face : !a && !b;
}

/// Narrows the stretch from `low` to `high` down to a place where the face at `low` ends.
std::pair<double, double> endOfFace(ExactSurface& surface, double y, double low, double high) {
    const MaybeContact start = surface.over({low, y});
    while (high - low > 1e-10) bisect(low, high, [&](double x) { return onOneFace(start, surface.over({x, y})); });
    return {low, high};
}

/// Square to the wall, which is found again on a line just beside the pass.
Vec3 wallNormal(ExactSurface& surface, const ContactPoint& before, const ContactPoint& after) {
    constexpr double kAside = 1e-5, kWindow = 1e-2;
    const double x = before.position.x();
    Vec2 ahead(1, 0);
    for (const double aside : {kAside, -kAside}) {
        const double y = before.position.y() + aside;
        if (!onOneFace(before, surface.over({x - kWindow, y})) || !onOneFace(after, surface.over({x + kWindow, y})))
            continue;
        ahead = Vec2(1, (x - endOfFace(surface, y, x - kWindow, x + kWindow).first) / aside).normalized();
        break;
    }
    return withZ(after.position.z() > before.position.z() ? Vec2(-ahead) : ahead, 0);
}

void crossEdge(ExactSurface& surface, const MaybeContact& before, const MaybeContact& after,
               std::vector<ContactPass>& passes) {
    if (before)
        passes.back().push_back(*before);
    else
        passes.emplace_back();
    if (before && after && std::abs(after->position.z() - before->position.z()) > kLowestWall) {
        const Vec3 normal = wallNormal(surface, *before, *after);
        for (const Vec3& end : {before->position, after->position})
            passes.back().push_back({end, normal, std::max(before->solid, after->solid), -1});
    }
    if (after) passes.back().push_back(*after);
}

}  // namespace

std::vector<ContactPass> contactPasses(ExactSurface& surface, double y, double fromX, double toX, double step) {
    constexpr int kMostEdgesInStep = 16;
    const int steps = std::max(1, int(std::ceil((toX - fromX) / step)));
    std::vector<ContactPass> passes(1);
    double x = fromX;
    MaybeContact last = surface.over({x, y});
    if (last) passes.back().push_back(*last);
    for (int i = 1; i <= steps; ++i) {
        const double nextX = std::lerp(fromX, toX, double(i) / steps);
        const MaybeContact next = surface.over({nextX, y});
        for (int edge = 0; edge < kMostEdgesInStep && !onOneFace(last, next); ++edge) {
            const auto [low, high] = endOfFace(surface, y, x, nextX);
            x = high;
            last = surface.over({high, y});
            crossEdge(surface, surface.over({low, y}), last, passes);
        }
        if (next && x < nextX) passes.back().push_back(*next);
        x = nextX;
        last = next;
    }
    std::erase_if(passes, [](const ContactPass& pass) { return pass.size() < 2; });
    return passes;
}

Relation relationOf(const ContactPoint& first, const ContactPoint& next) {
    const Vec3 step = next.position - first.position;
    const auto signOf = [](double value) { return int(value > 1e-6) - int(value < -1e-6); };
    int ahead = signOf(step.normalized().dot(first.normal)), behind = signOf(-step.normalized().dot(next.normal));
    if (step.norm() <= kLowestWall) ahead = behind = signOf(next.normal.cross(first.normal).y());
    if (ahead * behind < 0) return Relation::Inflected;
    return ahead + behind < 0 ? Relation::Convex : ahead + behind > 0 ? Relation::Concave : Relation::Parallel;
}

}  // namespace burin
