#include "core/region/simplify.h"

namespace burin::planar {
namespace {

Loop withoutRepeats(const Loop& loop, double tolerance) {
    Loop result;
    result.reserve(loop.size());
    const auto same = [&](const LoopVertex& a, const LoopVertex& b) {
        return (a.point - b.point).squaredNorm() <= square(tolerance);
    };
    for (const LoopVertex& vertex : loop) {
        if (!result.empty() && same(result.back(), vertex)) {
            result.back().bulge = vertex.bulge;
        } else {
            result.push_back(vertex);
        }
    }
    while (result.size() > 1 && same(result.back(), result.front())) result.pop_back();
    return result;
}

/// The furthest vertex that one line from `first` can reach while passing all those between. Each vertex passed
/// narrows the range of slopes that the line may have.
std::size_t endOfStraightRun(const Loop& loop, std::size_t first, double tolerance) {
    std::size_t last = first + 1;
    if (last == loop.size() || loop[first].bulge != 0) return last;
    const Vec2 axis = loop[last].point - loop[first].point;
    const double width = tolerance * axis.norm();
    double reached = axis.squaredNorm();
    double low = -width / reached;
    double high = width / reached;
    while (last < loop.size() && loop[last].bulge == 0) {
        const Vec2 next = loop[last + 1 < loop.size() ? last + 1 : 0].point - loop[first].point;
        const double along = axis.dot(next);
        const double aside = cross(axis, next);
        if (along <= reached || aside < low * along || aside > high * along) break;
        low = std::max(low, (aside - width) / along);
        high = std::min(high, (aside + width) / along);
        reached = along;
        ++last;
    }
    return last;
}

}  // namespace

Loop simplified(const Loop& loop, double tolerance) {
    Loop result = withoutRepeats(loop, tolerance);
    std::size_t kept = 0;
    for (std::size_t i = 0; i < result.size();) {
        const std::size_t next = endOfStraightRun(result, i, tolerance);
        result[kept++] = result[i];
        i = next;
    }
    result.resize(kept);
    if (kept > 3 && result.back().bulge == 0 && result[0].bulge == 0 &&
        distanceToSegment(result[0].point, result.back().point, result[1].point) <= tolerance) {
        result.erase(result.begin());
    }
    return result;
}

}  // namespace burin::planar
