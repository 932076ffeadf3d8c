#include "core/verify/deviation.h"

#include "core/base/parallel.h"

namespace burin {

double deviationAt(const Vec3& point, const DexelStock& stock, const Obstacles& part) {
    const SurfacePoint nearest = part.onPart(point);
    const Vec3 away = point - nearest.position;
    if (away.dot(nearest.normal) >= 0) return away.norm();
    return stock.isUncut(point) ? 0 : -away.norm();
}

DeviationMap deviationMap(std::span<const Vec3> points, const DexelStock& stock, const Obstacles& part, bool cutOnly,
                          const Context& context) {
    DeviationMap map{std::vector<float>(points.size())};
    parallelRuns(points.size(), 512, context, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
            if (!cutOnly || !stock.isUncut(points[i])) map.values[i] = float(deviationAt(points[i], stock, part));
    });
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (-map.values[i] > map.gouged) {
            map.gouged = -map.values[i];
            map.gougedAt = points[i];
        }
        if (map.values[i] > map.left && !stock.isUncut(points[i])) {
            map.left = map.values[i];
            map.leftAt = points[i];
        }
    }
    return map;
}

}  // namespace burin
