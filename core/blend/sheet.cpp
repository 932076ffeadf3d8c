#include "core/blend/sheet.h"

#include <algorithm>

namespace burin {
namespace {

/// Eight times the height of the surface over the middle of the edge that leaves `corner`.
double bendAlong(const Sheet& sheet, const TriangleMesh::Triangle& triangle, int corner) {
    const std::uint32_t from = triangle[corner], to = triangle[(corner + 1) % 3];
    return (sheet.mesh.vertices[to] - sheet.mesh.vertices[from]).dot(sheet.normals[to] - sheet.normals[from]);
}

}  // namespace

Contact contactAt(const Sheet& sheet, const SheetPlace& place) {
    const TriangleMesh::Triangle& triangle = sheet.mesh.triangles[place.triangle];
    Contact contact{Vec3::Zero(), Vec3::Zero()};
    double lift = 0;
    for (int k = 0; k < 3; ++k) {
        contact.point += place.weights[k] * sheet.mesh.vertices[triangle[k]];
        contact.normal += place.weights[k] * sheet.normals[triangle[k]];
        lift += place.weights[k] * place.weights[(k + 1) % 3] * bendAlong(sheet, triangle, k) / 2;
    }
    contact.normal.normalize();
    if (sheet.curved()) contact.point += lift * contact.normal;
    return contact;
}

double bulgeOf(const Sheet& sheet, std::size_t triangle) {
    double most = 0;
    for (int k = 0; k < 3 && sheet.curved(); ++k)
        most = std::max(most, std::abs(bendAlong(sheet, sheet.mesh.triangles[triangle], k)));
    return most / 6;
}

Sheet flipped(Sheet sheet) {
    for (TriangleMesh::Triangle& triangle : sheet.mesh.triangles) std::swap(triangle[0], triangle[1]);
    for (std::size_t i = 0; i < sheet.normals.size(); ++i) {
        sheet.mesh.vertices[i] += 2 * sheet.cutterRadius * sheet.normals[i];  // The ball touched on its other side.
        sheet.normals[i] *= -1;
    }
    return sheet;
}

Vec3 nearestWeights(const std::array<Vec3, 3>& corners, const Vec3& point) {
    const Vec3 normal = doubleAreaOf(corners);
    Vec3 weights;
    for (int k = 0; k < 3; ++k)
        weights[k] = (corners[(k + 1) % 3] - point).cross(corners[(k + 2) % 3] - point).dot(normal);
    if (weights.minCoeff() >= 0 && normal.squaredNorm() > 1e-24) return weights / weights.sum();
    double least = kInfinity;
    for (int k = 0; k < 3; ++k) {
        const Vec3 edge = corners[(k + 1) % 3] - corners[k];
        const double t = std::clamp((point - corners[k]).dot(edge) / std::max(edge.squaredNorm(), 1e-300), 0.0, 1.0);
        if (const double distance2 = (corners[k] + t * edge - point).squaredNorm(); distance2 < least) {
            least = distance2;
            weights = (1 - t) * Vec3::Unit(k) + t * Vec3::Unit((k + 1) % 3);
        }
    }
    return weights;
}

TriangleRuns runsOf(std::span<const TriangleMesh::Triangle> triangles, std::span<const Vec3> vertices) {
    constexpr std::uint32_t kLongest = 16;
    TriangleRuns runs;
    for (std::uint32_t i = 0; i < triangles.size(); ++i) {
        if (i == 0 || i - runs.starts.back() == kLongest ||
            std::ranges::find_first_of(triangles[i], triangles[i - 1]) == triangles[i].end()) {
            runs.starts.push_back(i);
            runs.boxes.emplace_back();
        }
        for (const std::uint32_t vertex : triangles[i]) runs.boxes.back().extend(vertices[vertex]);
    }
    runs.starts.push_back(std::uint32_t(triangles.size()));
    return runs;
}

NearestPlaces::NearestPlaces(const TriangleMesh& mesh, const Context& context)
    : mesh_(mesh), runs_(runsOf(mesh.triangles, mesh.vertices)), tree_(runs_.boxes, context) {}

std::optional<NearestPlaces::Found> NearestPlaces::within(const Vec3& point, double reach) const {
    std::optional<Found> found;
    tree_.around(point, reach, [&](std::uint32_t run) {
        for (std::uint32_t triangle = runs_.starts[run]; triangle < runs_.starts[run + 1]; ++triangle) {
            const std::array<Vec3, 3> corners = mesh_.corners(triangle);
            const Box3 box = Box3(corners[0]).extend(corners[1]).extend(corners[2]);
            if (box.squaredExteriorDistance(point) >= square(reach)) continue;
            const Vec3 weights = nearestWeights(corners, point);
            const Vec3 nearest = weights[0] * corners[0] + weights[1] * corners[1] + weights[2] * corners[2];
            if (const double distance = (nearest - point).norm(); distance < reach) {
                reach = distance;
                found = {{triangle, weights}, nearest};
            }
        }
        return reach;
    });
    return found;
}

}  // namespace burin
