#include "core/feature/cavities.h"

#include <algorithm>

#include "core/section/terrain.h"

namespace burin {
namespace {

/// Whether a minimum has air above it, not material: the contour just over it then runs clockwise.
bool isPit(const HeightField& field, const CharacteristicPoint& minimum) {
    std::vector<HalfedgeHandle> walls;
    double rise = kInfinity;
    for (const std::uint32_t vertex : minimum.vertices) {
        field.eachSpoke(vertex, [&](HalfedgeHandle spoke) {
            if (field.height(field.head(spoke)) == minimum.height) return;
            walls.push_back(spoke);
            rise = std::min(rise, field.height(field.head(spoke)) - minimum.height);
        });
    }
    const Vec2 origin = xy(field.points[minimum.vertices[0]]);
    const auto crossing = [&](std::uint32_t low, std::uint32_t high) {
        const Vec3 slope = field.points[high] - field.points[low];
        return Vec2(xy(field.points[low]) - origin + xy(slope) * (rise / 2 / slope.z()));
    };
    double anticlockwise = 0;  // Against the contour's direction.
    for (const HalfedgeHandle wall : walls) {
        const std::uint32_t a = field.tail(wall), b = field.head(wall);
        const std::uint32_t c = field.head(field.links().next_halfedge_handle(wall));
        anticlockwise += cross(crossing(a, b), field.height(c) > minimum.height ? crossing(a, c) : crossing(c, b));
    }
    return anticlockwise > 0;
}

/// The edges around a flat floor.
class FloorOutline {
public:
    FloorOutline(const HeightField& field, std::span<const HalfedgeHandle> triangles) {
        const OpenMesh::ArrayKernel& links = field.links();
        for (HalfedgeHandle side : triangles) {
            for (int k = 0; k < 3; ++k, side = links.next_halfedge_handle(side)) {
                const std::uint32_t beyond =
                    field.head(links.next_halfedge_handle(links.opposite_halfedge_handle(side)));
                if (field.plateau[beyond] != field.plateau[field.head(side)])
                    edges_.emplace_back(xy(field.points[field.tail(side)]), xy(field.points[field.head(side)]));
            }
        }
    }

    double clearance(const Vec2& point) const {
        double least = kInfinity;
        for (const auto& [a, b] : edges_)
            least = std::min(least, (nearestOnSegment(point, a, b) - point).squaredNorm());
        return std::sqrt(least);
    }

    /// Moves away from the edges while that helps, in steps too short to cross one.
    Vec2 retreat(Vec2 point, const Context& context) const {
        double best = clearance(point);
        double share = 0.5;
        for (int round = 0; round < 48 && share > 1e-3; ++round) {
            context.checkpoint();
            const Vec2 from = point;
            const double step = share * best;
            for (int k = 0; k < 8; ++k) {
                const double angle = kPi / 4 * k + 0.3 * round;
                const Vec2 trial = from + step * Vec2(std::cos(angle), std::sin(angle));
                if (const double found = clearance(trial); found > best * (1 + 1e-9)) {
                    best = found;
                    point = trial;
                }
            }
            if (point == from) share /= 2;
        }
        return point;
    }

private:
    std::vector<std::pair<Vec2, Vec2>> edges_;
};

/// Searches from the floor's middle and from its largest triangles.
void placeEntry(const HeightField& field, const CharacteristicPoint& floor, Cavity& cavity, const Context& context) {
    constexpr std::size_t kStarts = 8;
    std::vector<HalfedgeHandle> triangles = field.flatTriangles(floor.vertices);
    const FloorOutline outline(field, triangles);
    const auto largest = triangles.begin() + std::min(kStarts, triangles.size());
    std::ranges::partial_sort(triangles, largest, std::greater(), [&](HalfedgeHandle triangle) {
        const auto [a, b, c] = field.cornersOf(triangle);
        return cross(b - a, c - a);
    });
    std::vector<Vec2> starts = {xy(Vec3(field.axes.transpose() * floor.position))};
    for (const HalfedgeHandle triangle : std::span(triangles.begin(), largest)) {
        const auto [a, b, c] = field.cornersOf(triangle);
        starts.emplace_back((a + b + c) / 3);
    }
    for (const Vec2& start : starts) {
        const Vec2 entry = outline.retreat(start, context);
        if (const double clearance = outline.clearance(entry); clearance > cavity.clearance * 1.001) {
            cavity.clearance = clearance;
            cavity.lowest = field.axes * withZ(entry, floor.height);
        }
    }
}

}  // namespace

// Floods the surface from below. A piece is a lake, named by its lowest pit, until it reaches a way out.
std::vector<Cavity> findCavities(const Slicer& slicer, double leastDepth, const Context& context) {
    constexpr std::uint32_t kDrained = kNoFeature - 1;
    const Terrain& terrain = slicer.terrain();
    const std::vector<CharacteristicPoint>& points = terrain.points;
    std::vector<Cavity> cavities;
    const auto spill = [&](std::uint32_t pit, std::uint32_t over) {
        if (pit >= kDrained) return;
        const double depth = points[over].height - points[pit].height;
        if (depth > leastDepth) cavities.push_back({.point = pit, .lowest = points[pit].position, .depth = depth});
    };

    std::vector<std::uint32_t> lake(points.size(), kNoFeature);
    for (auto feature = std::uint32_t(points.size()); feature-- > 0;) {
        context.checkpoint();
        const PointKind kind = points[feature].kind;
        if (kind == PointKind::InteriorMin) {
            lake[feature] = isPit(terrain.field, points[feature]) ? feature : kDrained;
        } else if (kind != PointKind::InteriorMax && kind != PointKind::InteriorSaddle) {
            spill(lake[feature], feature);
            lake[feature] = kDrained;
        }
        const std::uint32_t next = terrain.pits.parent(feature);
        if (next == kNoFeature) continue;
        if (lake[next] == kNoFeature) {
            lake[next] = lake[feature];
            continue;
        }
        spill(std::min(lake[next], lake[feature]), next);  // Lower pits have higher numbers, and a drain the highest.
        lake[next] = std::max(lake[next], lake[feature]);
    }
    for (Cavity& cavity : cavities)
        if (points[cavity.point].shape == PointShape::Face)
            placeEntry(terrain.field, points[cavity.point], cavity, context);
    std::ranges::stable_sort(cavities, std::greater(), &Cavity::depth);
    return cavities;
}

}  // namespace burin
