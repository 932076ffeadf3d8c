// What a scene draws, as plain arrays: shapes can be made on any thread.
#pragma once
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/base/vec.h"

namespace burin::render {

/// 0xRRGGBB.
using Rgb = std::uint32_t;

/// Triangles, line segments or both. Triangles are lit when there are normals, and of a flat colour otherwise.
struct Shape {
    std::vector<Eigen::Vector3f> points;
    std::vector<Eigen::Vector3f> normals;  ///< None, or one a point.
    std::vector<std::int32_t> triangles;   ///< Three points each.
    std::vector<std::int32_t> segments;    ///< Two points each.

    bool empty() const { return triangles.empty() && segments.empty(); }
    std::int32_t addPoint(const Vec3& point);
    /// A segment that starts where the last one ended shares its point.
    void addSegment(const Vec3& from, const Vec3& to);
    void addPolyline(std::span<const Vec3> polyline, bool closed);
    void addPolyline(std::span<const Vec2> polyline, double z, bool closed);
    void addTriangle(const Vec3& a, const Vec3& b, const Vec3& c);
};

/// For a shape without normals.
Shape transformed(Shape shape, const Transform& transform);

using SharedShape = std::shared_ptr<const Shape>;

inline SharedShape share(Shape shape) { return std::make_shared<const Shape>(std::move(shape)); }

struct Look {
    Rgb colour = 0;
    double opacity = 1;
    double width = 1;         ///< Of lines, in pixels.
    double lift = 0;          ///< Pixels toward the eye, to win over a surface that it lies in.
    bool onTop = false;       ///< Never hidden by the rest.
    bool sectioned = false;   ///< The section plane cuts it.
    bool pixelSized = false;  ///< The shape's unit is a pixel, at any zoom.

    bool operator==(const Look&) const = default;
};

struct Drawable {
    SharedShape shape;
    Look look;
    /// When there are any, the shape is a flat symbol measured in pixels, drawn at each of them and facing the eye.
    std::vector<Vec3> anchors;

    bool operator==(const Drawable&) const = default;
};

}  // namespace burin::render
