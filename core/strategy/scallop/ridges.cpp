#include "core/strategy/scallop/ridges.h"

#include "core/base/point_index.h"
#include "core/strategy/finishing/creases.h"

namespace burin {
namespace {

/// Fronts that meet at more than about 60 degrees flatten the field by this much.
constexpr double kFlatAtRidge = 0.86;

/// The vertices and the triangles' middles round which the field rises more slowly than a lone front does.
std::vector<SurfacePlace> flatPlaces(const FrontMesh& surface, const VertexField& depths, double step, double ball,
                                     const Context& context) {
    const TriangleMesh& mesh = surface.mesh();
    std::vector<Vec3> gradients(mesh.vertices.size(), Vec3::Zero());
    VertexField areas(mesh.vertices.size()), slopes(mesh.vertices.size());
    std::vector<SurfacePlace> places;
    for (std::uint32_t i = 0; i < mesh.triangles.size(); ++i) {
        context.checkpoint();
        const TriangleMesh::Triangle& corners = mesh.triangles[i];
        if (std::ranges::any_of(corners, [&](std::uint32_t v) { return depths[v] < 0 || depths[v] == kInfinity; }))
            continue;
        const std::array<Vec3, 3> p = mesh.corners(i);
        const Vec3 gradient = weightedGradient(mesh, depths, i);
        const double area = doubleAreaOf(p).norm();
        for (const std::uint32_t vertex : corners) {
            gradients[vertex] += gradient;
            areas[vertex] += area;
            slopes[vertex] += gradient.norm();
        }
        if (area > square(step) / 5 && gradient.norm() < kFlatAtRidge * area * (ball > 0 ? 0.95 : 1))
            places.push_back({(p[0] + p[1] + p[2]) / 3, surface.normalAt(corners[0])});
    }
    for (std::uint32_t i = 0; i < mesh.vertices.size(); ++i)
        if (areas[i] > 0 && gradients[i].norm() < kFlatAtRidge * slopes[i])
            places.push_back({mesh.vertices[i], surface.normalAt(i)});
    return places;
}

Pass pointsOfPlaces(std::span<const SurfacePlace> places) {
    Pass points;
    points.reserve(places.size());
    for (const SurfacePlace& place : places) points.push_back(place.point);
    return points;
}

void dropCovered(std::vector<SurfacePlace>& places, std::span<const LevelLine> lines, double reach,
                 const Context& context) {
    const Pass points = pointsOfPlaces(places);
    const PointIndex index(points, 1.5 * reach, context);
    std::vector<bool> covered(points.size());
    for (const LevelLine& line : lines) {
        context.checkpoint();
        for (std::size_t i = 0; i < line.places.size(); ++i) {
            const Vec3 &from = line.places[i > 0 ? i - 1 : 0].point, &to = line.places[i].point;
            index.search((from + to) / 2, [&](std::uint32_t near) {
                if (distanceToSegment(points[near], from, to) < reach) covered[near] = true;
                return false;
            });
        }
    }
    std::size_t kept = 0;
    for (std::size_t i = 0; i < places.size(); ++i)
        if (!covered[i]) places[kept++] = places[i];
    places.resize(kept);
}

}  // namespace

std::vector<LevelLine> ridgeLines(const FrontMesh& surface, const VertexField& depths, std::span<const LevelLine> lines,
                                  double step, double ball, const Context& context) {
    const std::vector<SurfacePlace> flat = flatPlaces(surface, depths, step, ball, context);
    std::vector<SurfacePlace> bare = flat;
    dropCovered(bare, lines, 0.58 * step, context);
    const PointIndex nearFlat(pointsOfPlaces(flat), 1.6 * step, context),
        nearBare(pointsOfPlaces(bare), 1.6 * step, context);
    // The middle of the flat places round a bare one lies on the crest.
    const auto crestNear = [&](const Vec3& at) {
        Vec3 point = Vec3::Zero(), normal = Vec3::Zero();
        int count = 0;
        nearFlat.search(at, [&](std::uint32_t near) {
            point += flat[near].point;
            normal += flat[near].normal;
            ++count;
            return false;
        });
        return count > 0 ? SurfacePlace{point / count, normal.normalized()} : SurfacePlace{at, Vec3::UnitZ()};
    };
    Pass crests;
    std::vector<bool> taken(bare.size());
    for (std::size_t i = 0; i < bare.size(); ++i) {
        if (taken[i]) continue;
        crests.push_back(crestNear(crestNear(bare[i].point).point).point);
        for (const Vec3& at : {bare[i].point, crests.back()})
            nearBare.search(at, [&](std::uint32_t near) {
                taken[near] = true;
                return false;
            });
    }
    std::vector<LevelLine> ridges;
    std::vector<SurfacePlace> spots;
    for (const Pass& chain : chainsOf(crests, 7 * step)) {
        std::vector<SurfacePlace> line;
        for (const Vec3& point : chain) line.push_back({point, crestNear(point).normal});
        if (line.size() == 1)
            spots.push_back(line[0]);
        else
            ridges.push_back({evened(line, step, step / 3)});
    }
    dropCovered(spots, lines, 0.7 * step, context);
    for (const SurfacePlace& spot : spots) ridges.push_back({{spot}});
    return ridges;
}

}  // namespace burin
