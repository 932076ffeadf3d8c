// A plateau's neighbours form rings, or arcs where the boundary cuts them. Counting where they change between higher
// and lower needs no walk around it: each change is a triangle with one corner above, one in it and one below.
#include "core/section/classify.h"

#include <algorithm>

namespace burin {
namespace {

struct PlateauCounts {
    int euler = 0;  ///< Its own vertices - edges + triangles.
    int changes = 0;
    int boundaryUp = 0;  ///< Boundary edges that lead up from it.
    int boundaryDown = 0;
    bool onBoundary = false;
};

std::vector<PlateauCounts> countAroundPlateaus(const HeightField& field, const Context& context) {
    const OpenMesh::ArrayKernel& links = field.links();
    std::vector<PlateauCounts> counts(field.points.size());
    for (int vertex = 0; vertex < int(counts.size()); ++vertex)
        counts[field.plateau[vertex]].euler += links.halfedge_handle(VertexHandle(vertex)).is_valid();

    for (int index = 0; index < int(links.n_halfedges()); index += 2) {
        if (index % 65536 == 0) context.checkpoint();
        const HalfedgeHandle edge(index);
        std::uint32_t low = field.plateau[field.head(edge)], high = field.plateau[field.tail(edge)];
        if (low == high) --counts[low].euler;
        if (!links.is_boundary(edge) && !links.is_boundary(HalfedgeHandle(index + 1))) continue;
        counts[low].onBoundary = counts[high].onBoundary = true;
        if (low == high) continue;
        if (field.height(low) > field.height(high)) std::swap(low, high);
        ++counts[low].boundaryUp;
        ++counts[high].boundaryDown;
    }

    const std::vector<TriangleMesh::Triangle>& triangles = field.surface->mesh().triangles;
    for (int t = 0; t < int(triangles.size()); ++t) {
        if (t % 65536 == 0) context.checkpoint();
        if (!links.halfedge_handle(FaceHandle(t)).is_valid()) continue;
        const auto [a, b, c] = triangles[t];
        const double ha = field.height(a), hb = field.height(b), hc = field.height(c);
        if (ha != hb && hb != hc && hc != ha)
            ++counts[field.plateau[(ha < hb) != (ha < hc) ? a : (hb < ha) != (hb < hc) ? b : c]].changes;
        else if (ha == hb && hb == hc)
            ++counts[field.plateau[a]].euler;
    }
    return counts;
}

/// Nothing for a place on a slope: a vertex, a step, or a ledge that runs all the way round.
std::optional<CharacteristicPoint> classifyPlateau(const PlateauCounts& counts, bool hasHigher, bool hasLower) {
    using enum PointKind;
    const int index = counts.euler - (counts.changes + counts.boundaryUp) / 2;
    const int indexFromBelow = counts.euler - (counts.changes + counts.boundaryDown) / 2;
    const auto point = [&](PointKind kind, int fold) {
        return CharacteristicPoint{.kind = kind, .fold = fold, .eulerIndex = index};
    };
    if (!hasHigher) return point(counts.onBoundary ? BoundaryMax : InteriorMax, 1);
    if (!hasLower) return point(counts.onBoundary ? BoundaryMin : InteriorMin, 1);
    if (index == 0 && indexFromBelow == 0) return std::nullopt;
    if (!counts.onBoundary) return point(InteriorSaddle, 1 - index);
    return counts.boundaryDown > counts.boundaryUp ? point(BoundaryMaxSaddle, 1 - index)
                                                   : point(BoundaryMinSaddle, -index);
}

/// The centre of area, or that of the largest triangle when it falls outside them all. Nothing without area.
std::optional<Vec2> middleOfFace(const HeightField& field, std::span<const HalfedgeHandle> triangles) {
    Vec2 moment = Vec2::Zero(), largestCentre = Vec2::Zero();
    double total = 0, largest = 0;
    for (const HalfedgeHandle triangle : triangles) {
        const auto [a, b, c] = field.cornersOf(triangle);
        const double area = std::abs(cross(b - a, c - a));
        moment += area * (a + b + c) / 3;
        total += area;
        if (area > largest) largestCentre = (a + b + c) / 3;
        largest = std::max(largest, area);
    }
    if (total == 0) return std::nullopt;
    const Vec2 centre = moment / total;
    const bool onFace = std::ranges::any_of(triangles, [&](HalfedgeHandle triangle) {
        const auto [a, b, c] = field.cornersOf(triangle);
        const auto [least, most] =
            std::minmax({cross(b - a, centre - a), cross(c - b, centre - b), cross(a - c, centre - c)});
        return least != most && (least >= -1e-12 * most || most <= -1e-12 * least);
    });
    return onFace ? centre : largestCentre;
}

Vec2 middleOfEdges(const HeightField& field, std::span<const std::uint32_t> vertices) {
    Box2 box;
    for (const std::uint32_t vertex : vertices) box.extend(xy(field.points[vertex]));
    const Vec2 centre = box.center();
    Vec2 best = xy(field.points[vertices[0]]);
    for (const std::uint32_t vertex : vertices) {
        field.eachSpoke(vertex, [&](HalfedgeHandle spoke) {
            if (field.plateau[field.head(spoke)] != field.plateau[vertex]) return;
            const Vec2 near = nearestOnSegment(centre, xy(field.points[vertex]), xy(field.points[field.head(spoke)]));
            if ((near - centre).squaredNorm() < (best - centre).squaredNorm()) best = near;
        });
    }
    return best;
}

void placeFeature(const HeightField& field, int euler, CharacteristicPoint& point) {
    point.position = field.surface->mesh().vertices[point.vertices[0]];
    if (point.vertices.size() == 1) return;
    const std::optional<Vec2> middle = middleOfFace(field, field.flatTriangles(point.vertices));
    point.shape = middle ? PointShape::Face : euler > 0 ? PointShape::Edge : PointShape::Ring;
    point.position = field.axes * withZ(middle ? *middle : middleOfEdges(field, point.vertices), point.height);
}

}  // namespace

std::vector<CharacteristicPoint> classifyPlateaus(const HeightField& field, const Context& context) {
    const std::vector<PlateauCounts> counts = countAroundPlateaus(field, context);
    std::vector<CharacteristicPoint> points;
    std::vector<std::uint32_t> featureOf(counts.size(), kNoFeature);
    for (std::uint32_t vertex = 0; vertex < counts.size(); ++vertex) {
        if (vertex % 4096 == 0) context.checkpoint();
        const std::uint32_t first = field.plateau[vertex];
        if (vertex == first && field.links().halfedge_handle(VertexHandle(int(vertex))).is_valid()) {
            if (std::optional<CharacteristicPoint> point =
                    classifyPlateau(counts[first], field.ascent[first].is_valid(), field.descent[first].is_valid())) {
                point->height = field.height(first);
                featureOf[first] = std::uint32_t(points.size());
                points.push_back(std::move(*point));
            }
        }
        if (featureOf[first] != kNoFeature) points[featureOf[first]].vertices.push_back(vertex);
    }
    for (CharacteristicPoint& point : points) {
        context.checkpoint();
        placeFeature(field, counts[point.vertices[0]].euler, point);
    }
    std::ranges::stable_sort(points, std::greater(), &CharacteristicPoint::height);
    return points;
}

}  // namespace burin
