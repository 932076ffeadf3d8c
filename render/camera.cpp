#include "render/camera.h"

#include <algorithm>

namespace burin::render {
namespace {

constexpr double kDegreesPerPixel = 0.4;
constexpr double kLeastScale = 1e-6;
constexpr double kMostScale = 1e4;
constexpr double kFitMargin = 1.2;

}  // namespace

Vec3 Camera::towardEye() const {
    const double level = std::cos(radians(elevation));
    return table *
           Vec3(level * std::cos(radians(azimuth)), level * std::sin(radians(azimuth)), std::sin(radians(elevation)));
}

Vec3 Camera::right() const { return table * Vec3(-std::sin(radians(azimuth)), std::cos(radians(azimuth)), 0); }

Vec2 Camera::project(const Vec3& point) const {
    const Vec3 offset = (point - focus) / scale;
    return size / 2 + Vec2(offset.dot(right()), -offset.dot(up()));
}

Ray Camera::rayThrough(const Vec2& pixel) const {
    const Vec2 offset = (pixel - size / 2) * scale;
    return {focus + right() * offset.x() - up() * offset.y(), -towardEye()};
}

void Camera::orbit(const Vec2& drag, const Vec3& pivot) {
    const Vec2 before = project(pivot);
    azimuth = std::remainder(azimuth - drag.x() * kDegreesPerPixel, 360);
    elevation = std::clamp(elevation + drag.y() * kDegreesPerPixel, -90.0, 90.0);
    pan(before - project(pivot));
}

void Camera::pan(const Vec2& drag) { focus = rayThrough(size / 2 - drag).origin; }

void Camera::zoom(double factor, const Vec2& pixel) {
    const Vec3 held = rayThrough(pixel).origin;
    scale = std::clamp(scale / factor, kLeastScale, kMostScale);
    pan(pixel - project(held));
}

void Camera::lookFrom(const Vec3& inScene) {
    const Vec3 direction = table.transpose() * inScene;
    const double level = xy(direction).norm();
    elevation = degrees(std::atan2(direction.z(), level));
    azimuth = level > 1e-9 ? degrees(std::atan2(direction.y(), direction.x())) : -90;
}

void Camera::fit(const Box3& box) {
    if (box.isEmpty()) return;
    focus = box.center();
    const double width = box.sizes().dot(right().cwiseAbs());
    const double height = box.sizes().dot(up().cwiseAbs());
    scale = std::clamp(kFitMargin * std::max(width / size.x(), height / size.y()), kLeastScale, kMostScale);
}

}  // namespace burin::render
