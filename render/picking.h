#pragma once
#include <memory>
#include <optional>
#include <span>

#include "core/base/box_tree.h"
#include "core/mesh/triangle_mesh.h"
#include "render/camera.h"

namespace burin::render {

/// Hides what lies further than `offset` along `normal`.
struct SectionPlane {
    Vec3 normal = Vec3::UnitZ();
    double offset = 0;

    bool hides(const Vec3& point) const { return normal.dot(point) > offset; }
};

struct FaceHit {
    std::size_t triangle = 0;
    Vec3 point;
    Vec3 normal;  ///< Of the side that faces the eye.
};

/// The first triangle along `ray` that the section leaves in sight.
std::optional<FaceHit> pickFace(const TriangleMesh& mesh, const Ray& ray, const std::optional<SectionPlane>& section);

/// `pickFace` for many rays at one mesh. The first pick puts runs of triangles into a tree, which all picks then use.
class FacePicker {
public:
    /// The mesh may be null.
    explicit FacePicker(std::shared_ptr<const TriangleMesh> mesh = nullptr) : mesh_(std::move(mesh)) {}

    const std::shared_ptr<const TriangleMesh>& mesh() const { return mesh_; }
    std::optional<FaceHit> pick(const Ray& ray, const std::optional<SectionPlane>& section) const;

private:
    std::shared_ptr<const TriangleMesh> mesh_;
    mutable std::optional<BoxTree> runs_;
};

/// A click in the view.
struct Aim {
    Ray ray;
    double radius = 0;            ///< How far from the ray a thing may lie and still be meant.
    std::optional<FaceHit> face;  ///< The part under the pointer.

    /// Whether `point`, which is near the ray, is not behind the part.
    bool sees(const Vec3& point) const { return !face || (point - face->point).dot(ray.direction) < 3 * radius; }
};

/// The index of the point in sight that is nearest to the ray, if one is within the aim's radius.
std::optional<std::size_t> pickPoint(std::span<const Vec3> points, const Aim& aim);

}  // namespace burin::render
