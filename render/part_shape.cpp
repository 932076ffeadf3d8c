#include "render/part_shape.h"

#include <algorithm>
#include <numeric>

namespace burin::render {
namespace {

/// Beyond this many corners at a vertex, comparing each with each would take too long: they are shaded flat.
constexpr std::size_t kLargestFan = 256;

/// The corners (3 * triangle + 0, 1 or 2) at each vertex.
class Fans {
public:
    explicit Fans(const TriangleMesh& mesh) : starts_(mesh.vertices.size() + 1), corners_(3 * mesh.triangles.size()) {
        for (const auto& triangle : mesh.triangles)
            for (const std::uint32_t vertex : triangle) ++starts_[vertex];
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        for (std::uint32_t corner = 0; corner < corners_.size(); ++corner)
            corners_[--starts_[mesh.triangles[corner / 3][corner % 3]]] = corner;
    }

    std::span<const std::uint32_t> at(std::size_t vertex) const {
        return std::span(corners_).subspan(starts_[vertex], starts_[vertex + 1] - starts_[vertex]);
    }

private:
    std::vector<std::uint32_t> starts_, corners_;
};

struct Facet {
    Eigen::Vector3f normal;  ///< Zero for a triangle without area.
    float area;
};

std::vector<Facet> facetsOf(const TriangleMesh& mesh) {
    std::vector<Facet> facets(mesh.triangles.size());
    for (std::size_t i = 0; i < facets.size(); ++i) {
        const Vec3 normal = doubleAreaOf(mesh.corners(i));
        facets[i] = {normal.normalized().cast<float>(), float(normal.norm())};
    }
    return facets;
}

/// Weighing by area keeps a large flat face flat where a fillet runs out of it.
Eigen::Vector3f smoothedNormal(const Facet& own, std::span<const std::uint32_t> fan, std::span<const Facet> facets,
                               float leastCosine) {
    if (fan.size() > kLargestFan) return own.normal;
    Eigen::Vector3f sum = Eigen::Vector3f::Zero();
    for (const std::uint32_t corner : fan) {
        const Facet& other = facets[corner / 3];
        if (other.normal.dot(own.normal) >= leastCosine) sum += other.normal * other.area;
    }
    return sum.stableNormalized();
}

struct Spoke {
    std::uint32_t end, triangle;
};

/// Adds the sharp and open edges that run from `vertex` to a later one.
void addEdges(const TriangleMesh& mesh, std::uint32_t vertex, std::span<const std::uint32_t> fan,
              std::span<const Facet> facets, float leastCosine, std::vector<Spoke>& spokes, Shape& edges) {
    spokes.clear();
    for (const std::uint32_t corner : fan) {
        for (const std::uint32_t step : {1U, 2U}) {
            const std::uint32_t end = mesh.triangles[corner / 3][(corner + step) % 3];
            if (end > vertex) spokes.push_back({end, corner / 3});
        }
    }
    std::ranges::sort(spokes, {}, &Spoke::end);
    for (std::size_t first = 0, last = 0; first < spokes.size(); first = last) {
        while (last < spokes.size() && spokes[last].end == spokes[first].end) ++last;
        const Facet& one = facets[spokes[first].triangle];
        const Facet& other = facets[spokes[last - 1].triangle];
        const bool sharp = one.area > 0 && other.area > 0 && one.normal.dot(other.normal) < leastCosine;
        if (last - first == 1 || sharp) edges.addSegment(mesh.vertices[vertex], mesh.vertices[spokes[first].end]);
    }
}

}  // namespace

PartShape partShape(const TriangleMesh& mesh, const Context& context, double creaseAngle) {
    const float leastCosine = float(std::cos(radians(creaseAngle)));
    const std::vector<Facet> facets = facetsOf(mesh);
    const Fans fans(mesh);
    Shape faces, edges;
    faces.triangles.resize(3 * mesh.triangles.size());
    std::vector<Spoke> spokes;
    for (std::uint32_t vertex = 0; vertex < mesh.vertices.size(); ++vertex) {
        if (vertex % 16384 == 0) context.report(double(vertex) / mesh.vertices.size());
        const auto fan = fans.at(vertex);
        const std::size_t firstPoint = faces.points.size();
        for (const std::uint32_t corner : fan) {
            const Eigen::Vector3f normal = smoothedNormal(facets[corner / 3], fan, facets, leastCosine);
            std::size_t point = fan.size() > kLargestFan ? faces.points.size() : firstPoint;
            while (point < faces.points.size() && faces.normals[point] != normal) ++point;
            if (point == faces.points.size()) {
                faces.addPoint(mesh.vertices[vertex]);
                faces.normals.push_back(normal);
            }
            faces.triangles[corner] = std::int32_t(point);
        }
        addEdges(mesh, vertex, fan, facets, leastCosine, spokes, edges);
    }
    return {share(std::move(faces)), share(std::move(edges))};
}

}  // namespace burin::render
