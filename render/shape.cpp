#include "render/shape.h"

namespace burin::render {

std::int32_t Shape::addPoint(const Vec3& point) {
    points.emplace_back(point.cast<float>());
    return std::int32_t(points.size()) - 1;
}

void Shape::addSegment(const Vec3& from, const Vec3& to) {
    const bool continues = !points.empty() && points.back() == from.cast<float>();
    segments.push_back(continues ? std::int32_t(points.size()) - 1 : addPoint(from));
    segments.push_back(addPoint(to));
}

void Shape::addPolyline(std::span<const Vec3> polyline, bool closed) {
    for (std::size_t i = 1; i < polyline.size(); ++i) addSegment(polyline[i - 1], polyline[i]);
    if (closed && polyline.size() > 2) addSegment(polyline.back(), polyline.front());
}

void Shape::addPolyline(std::span<const Vec2> polyline, double z, bool closed) {
    for (std::size_t i = 1; i < polyline.size(); ++i) addSegment(withZ(polyline[i - 1], z), withZ(polyline[i], z));
    if (closed && polyline.size() > 2) addSegment(withZ(polyline.back(), z), withZ(polyline.front(), z));
}

void Shape::addTriangle(const Vec3& a, const Vec3& b, const Vec3& c) {
    triangles.insert(triangles.end(), {addPoint(a), addPoint(b), addPoint(c)});
}

Shape transformed(Shape shape, const Transform& transform) {
    for (Eigen::Vector3f& point : shape.points) point = (transform * point.cast<double>()).cast<float>();
    return shape;
}

}  // namespace burin::render
