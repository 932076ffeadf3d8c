#include "render/plate_shape.h"

#include <algorithm>

#include "core/region/boolean.h"
#include "render/figures.h"

namespace burin::render {
namespace {

constexpr double kPlateTolerance = 0.01;

void addLevelFace(const Region& region, double z, Shape& faces) {
    const Shape face = filled(flatten(region, kPlateTolerance), z);
    const auto first = std::int32_t(faces.points.size());
    faces.points.insert(faces.points.end(), face.points.begin(), face.points.end());
    faces.normals.resize(faces.points.size(), Eigen::Vector3f::UnitZ());
    for (const std::int32_t index : face.triangles) faces.triangles.push_back(first + index);
}

/// The walls around `material`, with edges at their top, their foot and their corners.
void addWalls(const Region& material, double bottom, double top, Shape& faces, Shape& edges) {
    for (const Polyline2& loop : flatten(material, kPlateTolerance)) {
        for (std::size_t i = 0; i < loop.size(); ++i) {
            const Vec2 &a = loop[i], &b = loop[(i + 1) % loop.size()], &c = loop[(i + 2) % loop.size()];
            faces.addTriangle(withZ(a, bottom), withZ(b, bottom), withZ(b, top));
            faces.addTriangle(withZ(a, bottom), withZ(b, top), withZ(a, top));
            faces.normals.resize(faces.points.size(), withZ(leftOf(a - b).normalized(), 0).cast<float>());
            if ((b - a).normalized().dot((c - b).normalized()) < 0.85)
                edges.addSegment(withZ(b, bottom), withZ(b, top));
        }
    }
}

}  // namespace

PartShape plateShape(const Box3& plate, std::vector<Recess> recesses, const Context& context) {
    const Region whole{{rectangleLoop(xy(plate))}};
    std::ranges::sort(recesses, {}, &Recess::floor);
    recesses.push_back({whole, plate.max().z()});

    // From the bottom up: each floor takes its region out of the material that is still rising.
    Shape faces, edges;
    Region material = whole;
    double bottom = plate.min().z();
    addLevelFace(whole, bottom, faces);
    for (Eigen::Vector3f& normal : faces.normals) normal = -normal;
    std::ranges::reverse(faces.triangles);
    edges.addPolyline(flatten(whole.loops[0], kPlateTolerance), bottom, true);
    for (const Recess& recess : recesses) {
        context.checkpoint();
        const double floor = std::clamp(recess.floor, plate.min().z(), plate.max().z());
        const Region face = intersect(material, recess.region, kPlateTolerance);
        addWalls(material, bottom, floor, faces, edges);
        addLevelFace(face, floor, faces);
        for (const Polyline2& loop : flatten(face, kPlateTolerance)) edges.addPolyline(loop, floor, true);
        material = subtract(material, recess.region, kPlateTolerance);
        bottom = floor;
    }
    return {share(std::move(faces)), share(std::move(edges))};
}

}  // namespace burin::render
