#include "core/section/regions.h"

#include <algorithm>

#include "core/section/nesting.h"

namespace burin {
namespace {

constexpr std::uint32_t kNoTrace = 0xFFFFFFFF;

/// Decides which open trace follows which, and by what way.
class TraceJoiner {
public:
    TraceJoiner(const HeightField& field, bool ofSheet, std::span<const Trace> traces, double z)
        : field_(field), traces_(traces), links_(traces.size()) {
        std::vector<std::uint32_t> open;
        for (std::uint32_t i = 0; i < traces.size(); ++i)
            if (!traces[i].contour.closed) open.push_back(i);
        if (!ofSheet) joinAcrossCracks(open);
        for (const std::uint32_t i : open)
            if (links_[i].next == kNoTrace) joinAlongBoundary(i, field.threshold(z), ofSheet);
    }

    /// `numbers` gives each trace's place among the level's contours.
    std::vector<SliceLoop> loops(std::span<const std::uint32_t> numbers) const {
        std::vector<SliceLoop> found;
        std::vector<bool> used(traces_.size());
        for (const bool chainsOnly : {true, false}) {  // A chain must be entered at its start, a cycle anywhere.
            for (std::uint32_t first = 0; first < traces_.size(); ++first) {
                if (used[first] || (chainsOnly && links_[first].reached)) continue;
                SliceLoop& loop = found.emplace_back();
                for (std::uint32_t i = first; i != kNoTrace && !used[i]; i = links_[i].next) {
                    used[i] = true;
                    append(loop, traces_[i].contour.points);
                    append(loop, links_[i].way);
                    if (numbers[i] != kNoTrace) loop.contours.push_back(numbers[i]);
                    loop.upperVertices.push_back(field_.tail(traces_[i].first));
                    loop.lowerVertices.push_back(field_.head(traces_[i].first));
                }
                if (loop.points.size() > 1 && loop.points.back() == loop.points.front()) loop.points.pop_back();
            }
        }
        return found;
    }

private:
    struct Link {
        std::uint32_t next = kNoTrace;
        bool reached = false;
        std::vector<Vec2> way;
    };

    static void append(SliceLoop& loop, std::span<const Vec2> points) {
        const bool repeats = !loop.points.empty() && !points.empty() && loop.points.back() == points.front();
        loop.points.insert(loop.points.end(), points.begin() + int(repeats), points.end());
    }

    /// Faces that meet without sharing vertices leave traces that end where others begin.
    void joinAcrossCracks(std::vector<std::uint32_t> open) {
        const double gap = 1e-5 * field_.surface->bounds().diagonal().norm();
        const auto along = [](const Vec2& p) { return 0.8 * p.x() + 0.6 * p.y(); };  // Askew, as walls seldom are.
        const auto startAlong = [&](std::uint32_t i) { return along(traces_[i].contour.points.front()); };
        std::erase_if(open, [&](std::uint32_t i) { return traces_[i].contour.points.size() < 2; });
        std::ranges::stable_sort(open, {}, startAlong);
        for (const std::uint32_t i : open) {
            const Vec2& end = traces_[i].contour.points.back();
            double nearest = gap;
            for (auto other = std::ranges::lower_bound(open, along(end) - gap, {}, startAlong);
                 other != open.end() && startAlong(*other) <= along(end) + gap; ++other) {
                const double distance = (traces_[*other].contour.points.front() - end).norm();
                if (distance >= nearest || links_[*other].reached) continue;
                nearest = distance;
                links_[i].next = *other;
            }
            if (links_[i].next != kNoTrace) links_[links_[i].next].reached = true;
        }
    }

    void joinAlongBoundary(std::uint32_t from, double threshold, bool keepWay) {
        std::vector<Vec2> way;
        HalfedgeHandle at = traces_[from].last;
        for (; field_.height(field_.tail(at)) >= threshold; at = field_.links().prev_halfedge_handle(at))
            if (keepWay) way.push_back(xy(field_.points[field_.tail(at)]));
        const auto next = std::uint32_t(
            std::ranges::lower_bound(traces_, at.idx() ^ 1, {}, [](const Trace& trace) { return trace.first.idx(); }) -
            traces_.begin());
        if (links_[next].reached) return;
        links_[next].reached = true;
        links_[from].next = next;
        links_[from].way = std::move(way);
    }

    const HeightField& field_;
    std::span<const Trace> traces_;  ///< Sorted by their first halfedges.
    std::vector<Link> links_;
};

/// The larger of the areas that face up and down, seen from above.
double coveredArea(const HeightField& field) {
    double up = 0, down = 0;
    for (const auto& [a, b, c] : field.surface->mesh().triangles) {
        const double area = cross(xy(field.points[b]) - xy(field.points[a]), xy(field.points[c]) - xy(field.points[a]));
        up += std::max(area, 0.0);
        down -= std::min(area, 0.0);
    }
    return std::max(up, down) / 2;
}

}  // namespace

Rims::Rims(const HeightField& field) {
    const OpenMesh::ArrayKernel& links = field.links();
    std::vector<bool> seen(field.points.size());
    double area = 0;
    for (int vertex = 0; vertex < int(seen.size()); ++vertex) {
        HalfedgeHandle at = links.halfedge_handle(VertexHandle(vertex));
        if (seen[vertex] || !at.is_valid() || !links.is_boundary(at)) continue;
        Rim& rim = rims.emplace_back(Rim{.loop = {.upperVertices = {std::uint32_t(vertex)}}});
        for (; !seen[field.tail(at)]; at = links.prev_halfedge_handle(at)) {
            seen[field.tail(at)] = true;
            rim.loop.points.push_back(xy(field.points[field.tail(at)]));
            rim.lowest = std::min(rim.lowest, field.height(field.tail(at)));
        }
        area += enclosedArea(rim.loop.points);
    }
    // The rims enclose what faces up less what faces down, which for a solid is about nothing.
    ofSheet = !rims.empty() && std::abs(area) > 0.6 * coveredArea(field);
    facesAway = ofSheet && area < 0;
    if (!ofSheet) rims.clear();
}

Level assembleLevel(const HeightField& field, const Rims& rims, std::vector<Trace> traces, double z,
                    const Context& context) {
    std::vector<std::uint32_t> numbers;
    numbers.reserve(traces.size());
    std::uint32_t count = 0;
    for (const Trace& trace : traces) numbers.push_back(trace.contour.points.size() > 1 ? count++ : kNoTrace);

    std::vector<SliceLoop> loops = TraceJoiner(field, rims.ofSheet, traces, z).loops(numbers);
    for (const Rims::Rim& rim : rims.rims)
        if (rim.lowest >= field.threshold(z)) loops.push_back(rim.loop);
    if (rims.facesAway)
        for (SliceLoop& loop : loops) std::ranges::reverse(loop.points);

    Level level{.z = z, .regions = nestSliceLoops(std::move(loops), context)};
    for (Trace& trace : traces)
        if (trace.contour.points.size() > 1) level.contours.push_back(std::move(trace.contour));
    return level;
}

}  // namespace burin
