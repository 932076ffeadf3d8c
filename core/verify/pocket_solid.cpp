#include "core/verify/pocket_solid.h"

#include <map>

namespace burin {
namespace {

struct RisingEdge {
    Vec2 low, high;
    double xAt(double y) const { return std::lerp(low.x(), high.x(), (y - low.y()) / (high.y() - low.y())); }
};

void addQuad(TriangleMesh& mesh, const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& d) {
    mesh.add(a, b, c);
    mesh.add(a, c, d);
}

/// Covers what an odd number of the loops enclose with trapezoids, each between two edges for as long as they face
/// each other.
void addCover(TriangleMesh& mesh, const std::vector<Polyline2>& loops, double z) {
    std::vector<RisingEdge> edges;
    std::vector<double> stops;
    for (const Polyline2& loop : loops) {
        for (std::size_t i = 0; i < loop.size(); ++i) {
            const Vec2& a = loop[i];
            const Vec2& b = loop[(i + 1) % loop.size()];
            if (a.y() != b.y()) edges.push_back(a.y() < b.y() ? RisingEdge{a, b} : RisingEdge{b, a});
            stops.push_back(a.y());
        }
    }
    std::ranges::stable_sort(edges, {}, [](const RisingEdge& edge) { return edge.low.y(); });
    std::ranges::sort(stops);
    stops.erase(std::ranges::unique(stops).begin(), stops.end());

    std::vector<std::size_t> active;
    std::map<std::pair<std::size_t, std::size_t>, double> since;
    for (std::size_t stop = 0, next = 0; stop < stops.size(); ++stop) {
        const double y = stops[stop];
        std::erase_if(active, [&](std::size_t edge) { return edges[edge].high.y() <= y; });
        for (; next < edges.size() && edges[next].low.y() <= y; ++next) active.push_back(next);
        std::ranges::sort(active, {}, [&](std::size_t edge) { return edges[edge].xAt((y + stops[stop + 1]) / 2); });
        decltype(since) facing;
        for (std::size_t i = 0; i + 1 < active.size(); i += 2) {
            const std::pair pair(active[i], active[i + 1]);
            if (!facing.insert(since.extract(pair)).inserted) facing[pair] = y;
        }
        for (const auto& [pair, from] : since) {
            const RisingEdge& left = edges[pair.first];
            const RisingEdge& right = edges[pair.second];
            addQuad(mesh, {left.xAt(from), from, z}, {right.xAt(from), from, z}, {right.xAt(y), y, z},
                    {left.xAt(y), y, z});
        }
        since = std::move(facing);
    }
}

}  // namespace

TriangleMesh pocketSolid(const Region& region, double top, double floor, const Box2& extent, double tolerance) {
    TriangleMesh mesh;
    std::vector<Polyline2> loops = flatten(region, tolerance);
    for (const Polyline2& loop : loops) {
        for (std::size_t i = 0; i < loop.size(); ++i) {
            const Vec2& next = loop[(i + 1) % loop.size()];
            addQuad(mesh, withZ(loop[i], floor), withZ(next, floor), withZ(next, top), withZ(loop[i], top));
        }
    }
    const Box2 whole = extent.merged(bounds(region));
    loops.push_back(flatten(rectangleLoop(Box2(whole.min().array() - 1, whole.max().array() + 1)), tolerance));
    addCover(mesh, {loops.back()}, floor);
    addCover(mesh, loops, top);
    return mesh;
}

}  // namespace burin
