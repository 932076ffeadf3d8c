#include "core/verify/deviation.h"

#include "core/base/parallel.h"

namespace burin {
namespace {

/// A gouge that is shallower than this is not looked at more closely.
constexpr double kSlightestGouge = 5e-4;

bool rayMeets(const Vec3& from, const Vec3& way, const std::array<Vec3, 3>& corners) {
    const Vec3 a = corners[0] - from, b = corners[1] - from, c = corners[2] - from;
    const Vec3 sides(way.dot(b.cross(c)), way.dot(c.cross(a)), way.dot(a.cross(b)));
    if (sides.minCoeff() < 0 && sides.maxCoeff() > 0) return false;
    return sides.sum() * a.dot(b.cross(c)) > 0;
}

bool rayMeets(const Vec3& from, const Vec3& way, const Obstacles& part, std::size_t index = 0) {
    const Obstacles::Node& node = part.nodes()[index];
    double enters = 0, leaves = kInfinity;
    for (int axis = 0; axis < 3; ++axis) {
        const double low = node.box.min()[axis] - from[axis] - 1e-9, high = node.box.max()[axis] - from[axis] + 1e-9;
        if (way[axis] == 0) {
            if (low > 0 || high < 0) return false;
            continue;
        }
        enters = std::max(enters, std::min(low / way[axis], high / way[axis]));
        leaves = std::min(leaves, std::max(low / way[axis], high / way[axis]));
    }
    if (enters > leaves) return false;
    if (node.count == 0) return rayMeets(from, way, part, node.first) || rayMeets(from, way, part, node.first + 1);
    return std::ranges::any_of(part.facets().subspan(node.first, node.count),
                               [&](const Obstacles::Facet& facet) { return rayMeets(from, way, facet.corners); });
}

/// Whether the part hides a circle round `point` from a spindle that lies along `axis`.
bool isHiddenAround(const Vec3& point, double radius, const Vec3& axis, const Obstacles& part) {
    constexpr int kRays = 8;
    const Vec3 across = axis.unitOrthogonal();
    for (int i = 0; i < kRays; ++i)
        if (!rayMeets(point + Eigen::AngleAxisd((i + 0.1) * 2 * kPi / kRays, axis) * across * radius, axis, part))
            return false;
    return true;
}

/// A tool that reached a point behind the surface went through the part only as far as the part hides that point from
/// the spindle. In a solid that is all of `distance`; under a sheet it ends at the rim. 0 when it is not hidden.
double depthBehind(const Vec3& point, double distance, std::span<const Vec3> axes, const Obstacles& part) {
    const auto isHidden = [&](double radius) {
        return std::ranges::any_of(axes, [&](const Vec3& axis) { return isHiddenAround(point, radius, axis, part); });
    };
    if (distance < kSlightestGouge || axes.empty() || isHidden(0.99 * distance)) return distance;
    if (!isHidden(0)) return 0;
    double hidden = 0, seen = distance;
    while (seen - hidden > kSlightestGouge) {
        const double middle = (hidden + seen) / 2;
        if (isHidden(middle))
            hidden = middle;
        else
            seen = middle;
    }
    return seen;
}

double signedDistance(const Vec3& point, const Obstacles& part) {
    const SurfacePoint nearest = part.onPart(point);
    const Vec3 away = point - nearest.position;
    return away.dot(nearest.normal) >= 0 ? away.norm() : -away.norm();
}

}  // namespace

double deviationAt(const Vec3& point, const DexelStock& stock, const Obstacles& part) {
    double distance = signedDistance(point, part);
    if (distance >= 0) return distance;
    if (stock.isUncut(point)) return 0;
    // Only the ends of rays are known to have been cut. A mesh's vertex may lie beside one.
    const Vec3 cut = stock.surfaceNear(point).value_or(point);
    if ((cut - point).norm() > 1e-6) distance = signedDistance(cut, part);
    if (distance >= 0) return distance;
    const double depth = depthBehind(cut, -distance, stock.cutAxes(), part);
    return depth > 0 ? -depth : -distance;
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
