#include "core/region/boolean.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/region/edge_tree.h"
#include "core/region/seams.h"

namespace burin {
namespace {

constexpr double kGridPerMillimetre = 1e7;

void addPaths(ClipperLib::Clipper& clipper, std::span<const Polyline2> loops, ClipperLib::PolyType role) {
    ClipperLib::Path path;
    for (const Polyline2& loop : loops) {
        path.clear();
        for (const Vec2& point : loop) {
            ensure(std::abs(point.x()) < 1e9 && std::abs(point.y()) < 1e9, "a loop's points fit the grid");
            path.emplace_back(std::llround(point.x() * kGridPerMillimetre),
                              std::llround(point.y() * kGridPerMillimetre));
        }
        clipper.AddPath(path, role, true);
    }
}

Region regionFrom(ClipperLib::Clipper& clipper, ClipperLib::ClipType operation, ClipperLib::PolyFillType fill) {
    ClipperLib::Paths paths;
    const ClipperLib::IntRect box = clipper.GetBounds();
    if (box.left == box.right && box.top == box.bottom) return {};  // Clipper takes no input for a failure.
    ensure(clipper.Execute(operation, paths, fill, fill), "Clipper completes its operation");
    Region region;
    for (const ClipperLib::Path& path : planar::withoutSeams(paths)) {
        Loop loop;
        loop.reserve(path.size());
        for (const ClipperLib::IntPoint& point : path) loop.push_back({Vec2(point.X, point.Y) / kGridPerMillimetre});
        // A sliver as thin as the grid is left by rounding where two borders were the same.
        if (std::abs(signedArea(loop)) > perimeter(loop) / kGridPerMillimetre) region.loops.push_back(std::move(loop));
    }
    return region;
}

Region combine(const Region& a, const Region& b, ClipperLib::ClipType operation, double tolerance) {
    ClipperLib::Clipper clipper;
    addPaths(clipper, flatten(a, tolerance), ClipperLib::ptSubject);
    addPaths(clipper, flatten(b, tolerance), ClipperLib::ptClip);
    return regionFrom(clipper, operation, ClipperLib::pftPositive);
}

}  // namespace

Region unite(const Region& a, const Region& b, double tolerance) {
    return combine(a, b, ClipperLib::ctUnion, tolerance);
}

Region unite(std::span<const Region> regions, double tolerance) {
    ClipperLib::Clipper clipper;
    for (const Region& region : regions) addPaths(clipper, flatten(region, tolerance), ClipperLib::ptSubject);
    return regionFrom(clipper, ClipperLib::ctUnion, ClipperLib::pftPositive);
}

Region subtract(const Region& a, const Region& b, double tolerance) {
    return combine(a, b, ClipperLib::ctDifference, tolerance);
}

Region intersect(const Region& a, const Region& b, double tolerance) {
    return combine(a, b, ClipperLib::ctIntersection, tolerance);
}

Region fillLoops(std::span<const Polyline2> loops, FillRule rule) {
    ClipperLib::Clipper clipper;
    addPaths(clipper, loops, ClipperLib::ptSubject);
    const ClipperLib::PolyFillType fill = rule == FillRule::EvenOdd   ? ClipperLib::pftEvenOdd
                                          : rule == FillRule::NonZero ? ClipperLib::pftNonZero
                                                                      : ClipperLib::pftPositive;
    return regionFrom(clipper, ClipperLib::ctUnion, fill);
}

// Clipper would return the stretches in any order and direction, which a toolpath cannot use.
std::vector<Polyline2> clipPolyline(const Polyline2& path, const Region& region, KeepSide keep, double tolerance) {
    const planar::EdgeTree tree(planar::edgesOf(region.loops));
    std::vector<Polyline2> stretches;
    bool keeping = false;
    std::vector<double> cuts;
    for (std::size_t i = 0; i + 1 < path.size(); ++i) {
        const planar::Edge step{path[i], path[i + 1]};
        if (step.a == step.b) continue;
        const double speck = 1e-7 / (step.b - step.a).norm();
        cuts = {1};
        tree.visitBox(boundsOf(step), [&](std::size_t edge) {
            for (const Vec2& point : meetingsOf(step, tree.loops().edges[edge], 1e-9)) {
                if (shareAlong(step, point) < 1 - speck) cuts.push_back(shareAlong(step, point));
            }
        });
        std::ranges::sort(cuts);
        const auto at = [&](double share) { return share == 1 ? step.b : Vec2(step.a + (step.b - step.a) * share); };
        double from = 0;
        for (const double to : cuts) {
            if (to < 1 && to - from < speck) continue;
            const Vec2 middle = at((from + to) / 2);
            const bool kept =
                (tree.encloses(middle) || tree.edgeWithin(middle, tolerance)) == (keep == KeepSide::Inside);
            if (kept && !keeping) stretches.push_back({at(from)});
            if (kept && keeping && from > 0) stretches.back().pop_back();
            if (kept) stretches.back().push_back(at(to));
            keeping = kept;
            from = to;
        }
    }
    return stretches;
}

}  // namespace burin
