#include "core/toolpath/simplify.h"

namespace burin {

Pass simplifySafely(const Pass& points, double tolerance, const std::function<bool(const Vec3&, const Vec3&)>& clear,
                    const std::function<void(const Vec3&, const Vec3&, Pass&)>& mend) {
    if (points.size() < 2) return points;
    Pass kept{points.front()};
    std::size_t first = 0;
    std::vector<std::size_t> ends{points.size() - 1};
    while (!ends.empty()) {
        const std::size_t last = ends.back();
        const Vec3& a = points[first];
        const Vec3 along = points[last] - a;
        const double inverse = 1 / std::max(along.squaredNorm(), 1e-300);
        double farthest2 = square(tolerance / 100);
        std::size_t split = (first + last) / 2;
        for (std::size_t i = first + 1; i < last; ++i) {
            const Vec3 offset = points[i] - a;
            const double distance2 = (offset - along * std::clamp(offset.dot(along) * inverse, 0.0, 1.0)).squaredNorm();
            if (distance2 > farthest2) {
                farthest2 = distance2;
                split = i;
            }
        }
        if (farthest2 <= square(tolerance) && clear(a, points[last])) {
            kept.push_back(points[last]);
        } else if (last == first + 1) {
            mend(a, points[last], kept);
        } else {
            ends.push_back(split);
            continue;
        }
        first = last;
        ends.pop_back();
    }
    return kept;
}

Pass simplified(const Pass& points, double tolerance) {
    return simplifySafely(points, tolerance, [](const Vec3&, const Vec3&) { return true; }, {});
}

}  // namespace burin
