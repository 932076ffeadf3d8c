#include "core/feature/cylinder.h"

#include <Eigen/Cholesky>

namespace burin {
namespace {

/// Kåsa's circle through the points as they are seen along the axis.
std::optional<Cylinder> circleAlong(std::span<const Vec3> points, const Vec3& axis) {
    Vec3 mean = Vec3::Zero();
    for (const Vec3& point : points) mean += point / double(points.size());
    const Vec3 u = axis.unitOrthogonal(), v = axis.cross(u);
    Eigen::Matrix2d spread = Eigen::Matrix2d::Zero();
    Vec2 pull = Vec2::Zero();
    for (const Vec3& point : points) {
        const Vec2 at((point - mean).dot(u), (point - mean).dot(v));
        spread += at * at.transpose();
        pull += at * at.squaredNorm() / 2;
    }
    if (spread.determinant() < 1e-10 * square(spread.trace())) return std::nullopt;
    const Vec2 centre = spread.inverse() * pull;
    return Cylinder{mean + u * centre.x() + v * centre.y(), axis,
                    std::sqrt(centre.squaredNorm() + spread.trace() / double(points.size()))};
}

/// One step of Gauss and Newton, in the shift and tilt of the axis and in the radius.
void improve(Cylinder& cylinder, std::span<const Vec3> points) {
    using Five = Eigen::Matrix<double, 5, 1>;
    const Vec3 u = cylinder.axis.unitOrthogonal(), v = cylinder.axis.cross(u);
    Eigen::Matrix<double, 5, 5> normal = Eigen::Matrix<double, 5, 5>::Identity() * 1e-12;
    Five pull = Five::Zero();
    for (const Vec3& point : points) {
        const Vec3 out = cylinder.outwardTo(point).normalized();
        const double height = cylinder.heightOf(point);
        const Five slope(out.dot(u), out.dot(v), out.dot(u) * height, out.dot(v) * height, 1);
        normal += slope * slope.transpose();
        pull += slope * cylinder.distanceTo(point);
    }
    const Five step = normal.ldlt().solve(pull);
    cylinder.point += u * step[0] + v * step[1];
    cylinder.axis = (cylinder.axis + u * step[2] + v * step[3]).normalized();
    cylinder.radius += step[4];
}

}  // namespace

std::optional<Cylinder> fitCylinder(std::span<const Vec3> points, const Vec3& axis) {
    std::optional<Cylinder> cylinder = circleAlong(points, axis);
    for (int round = 0; cylinder && round < 3; ++round) improve(*cylinder, points);
    return cylinder && cylinder->radius > 0 && cylinder->point.allFinite() ? cylinder : std::nullopt;
}

}  // namespace burin
