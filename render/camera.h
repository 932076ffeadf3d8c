#pragma once
#include "core/base/vec.h"

namespace burin::render {

struct Ray {
    Vec3 origin;
    Vec3 direction;  ///< Of unit length. The ray runs both ways from `origin`.
};

/// A parallel projection on a turntable: the table's Z stays upright on the screen. Pixels count from the top left
/// corner.
struct Camera {
    Vec3 focus = Vec3::Zero();  ///< At the middle of the screen.
    double azimuth = -60;       ///< Of the eye, in degrees anticlockwise from +X.
    double elevation = 38;      ///< Of the eye, in degrees above the XY plane.
    double scale = 0.2;         ///< Millimetres a pixel.
    Vec2 size = Vec2(640, 480);
    /// From the table's axes, in which the angles are measured, to those of the scene.
    Eigen::Matrix3d table = Eigen::Matrix3d::Identity();

    Vec3 towardEye() const;
    Vec3 right() const;
    Vec3 up() const { return towardEye().cross(right()); }

    Vec2 project(const Vec3& point) const;
    Ray rayThrough(const Vec2& pixel) const;

    /// Turns as if the scene were dragged by `drag` pixels; `pivot` keeps its place on the screen.
    void orbit(const Vec2& drag, const Vec3& pivot);
    void pan(const Vec2& drag);
    /// Magnifies by `factor`; what lies under `pixel` stays there.
    void zoom(double factor, const Vec2& pixel);
    /// Puts the eye toward `direction`. From above or below, X runs to the right.
    void lookFrom(const Vec3& inScene);
    /// Shows all of `box`, with a margin.
    void fit(const Box3& box);

    bool operator==(const Camera&) const = default;
};

}  // namespace burin::render
