// Vectors, boxes and angles. Lengths are millimetres throughout the engine.
#pragma once
#include <Eigen/Geometry>
#include <array>
#include <limits>
#include <numbers>

namespace burin {

using Vec2 = Eigen::Vector2d;
using Vec3 = Eigen::Vector3d;
using Box2 = Eigen::AlignedBox2d;
using Box3 = Eigen::AlignedBox3d;
using Transform = Eigen::Affine3d;

inline constexpr double kPi = std::numbers::pi;
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

constexpr double radians(double angle) { return angle * kPi / 180; }
constexpr double degrees(double angle) { return angle * 180 / kPi; }
constexpr double square(double value) { return value * value; }

inline Vec2 xy(const Vec3& p) { return {p.x(), p.y()}; }
inline Box2 xy(const Box3& box) { return {xy(box.min()), xy(box.max())}; }
inline Vec3 withZ(const Vec2& p, double z) { return {p.x(), p.y(), z}; }

inline bool sameBox(const Box3& a, const Box3& b) { return a.min() == b.min() && a.max() == b.max(); }

/// Positive when `b` lies anticlockwise of `a`.
inline double cross(const Vec2& a, const Vec2& b) { return a.x() * b.y() - a.y() * b.x(); }

/// Along a triangle's normal, and twice its area long.
inline Vec3 doubleAreaOf(const std::array<Vec3, 3>& corners) {
    return (corners[1] - corners[0]).cross(corners[2] - corners[0]);
}

/// `v` turned a quarter anticlockwise.
inline Vec2 leftOf(const Vec2& v) { return {-v.y(), v.x()}; }

/// The point of the segment from `a` to `b` that is nearest to `p`.
template <class Vec>
Vec nearestOnSegment(const Vec& p, const Vec& a, const Vec& b) {
    const Vec along = b - a;
    const double length2 = along.squaredNorm();
    return length2 > 0 ? Vec(a + along * std::clamp((p - a).dot(along) / length2, 0.0, 1.0)) : a;
}

template <class Vec>
double distanceToSegment(const Vec& p, const Vec& a, const Vec& b) {
    return (p - nearestOnSegment(p, a, b)).norm();
}

}  // namespace burin
