#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/region/boolean.h"
#include "core/region/crossings.h"
#include "core/region/edge_tree.h"
#include "core/region/region.h"
#include "core/region/simplify.h"

namespace burin {
namespace {

constexpr double kRepeatedPoint = 1e-6;
constexpr double kTouching = 1e-7;

void checkRange(const Loop& loop) {
    for (std::size_t i = 0; i < loop.size(); ++i) {
        const Vec2& point = loop[i].point;
        const double height = std::abs(loop[i].bulge) * (loop[(i + 1) % loop.size()].point - point).norm() / 2;
        if (!(std::abs(point.x()) <= 1e6 && std::abs(point.y()) <= 1e6) || height > 1e6 ||
            !std::isfinite(loop[i].bulge)) {
            throw InputError(fmt::format("the edge from ({:g}, {:g}) is not within a kilometre of the origin",
                                         point.x(), point.y()));
        }
    }
}

/// False when the loop lies along one line. Its signed area cannot tell: a figure of eight has none either.
bool spreads(const Loop& loop) {
    if (loop.size() < 2) return false;
    const Vec2& start = loop[0].point;
    const Vec2 far = std::ranges::max(loop, {}, [&](const LoopVertex& v) { return (v.point - start).norm(); }).point;
    if (loop.size() == 2) return std::abs(signedArea(loop)) > kRepeatedPoint * (far - start).norm();
    return std::ranges::any_of(loop, [&](const LoopVertex& v) {
        return v.bulge != 0 || std::abs(cross((far - start).normalized(), v.point - start)) > kRepeatedPoint;
    });
}

void warnOfPlaces(std::vector<std::string>* warnings, std::string_view what, const std::vector<Vec2>& places) {
    if (!warnings || places.empty()) return;
    std::vector<Vec2> named;
    std::string list;
    for (const Vec2& place : places) {
        if (std::ranges::any_of(named, [&](const Vec2& other) { return (other - place).norm() < 1e-3; })) continue;
        if (named.size() == 8) {
            list += " and elsewhere";
            break;
        }
        list += fmt::format("{}({}, {})", named.empty() ? "" : ", ", formatNumber(place.x(), 3),
                            formatNumber(place.y(), 3));
        named.push_back(place);
    }
    warnings->push_back(fmt::format("{} at {}", what, list));
}

bool runsAlong(const Loop& loop, const Loop& other) {
    const planar::EdgeTree tree(planar::edgesOf({&other, 1}));
    return std::ranges::all_of(planar::edgesOf({&loop, 1}).edges, [&](const planar::Edge& edge) {
        return tree.edgeWithin(edge.a, 1e-4) && tree.edgeWithin(planar::middleOf(edge), 1e-4);
    });
}

/// Removes loops that repeat another, and returns a point of each.
std::vector<Vec2> removeCopies(std::vector<Loop>& loops, const Context& context) {
    std::vector<Box2> boxes;
    boxes.reserve(loops.size());
    for (const Loop& loop : loops) boxes.push_back(bounds(loop));
    // A skew key keeps the rows and columns of a pattern apart.
    const auto key = [&](std::size_t i) { return boxes[i].min().x() + 0.7548777 * boxes[i].min().y(); };
    std::vector<std::size_t> order(loops.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, key);
    std::vector<Vec2> places;
    for (std::size_t i = 0; i < order.size(); ++i) {
        context.checkpoint();
        const Loop& loop = loops[order[i]];
        for (std::size_t j = i + 1; !loop.empty() && j < order.size() && key(order[j]) - key(order[i]) < 2e-4; ++j) {
            Loop& other = loops[order[j]];
            if (other.empty() || (boxes[order[i]].max() - boxes[order[j]].max()).norm() > 2e-4) continue;
            if (!runsAlong(loop, other) || !runsAlong(other, loop)) continue;
            places.push_back(other[0].point);
            other.clear();
        }
    }
    std::erase_if(loops, [](const Loop& loop) { return loop.empty(); });
    return places;
}

/// Replaces the loops that meet by the borders of what they fill, and returns the places where they met. The others
/// keep their arcs, unless they lie so near that they meet the chords.
std::vector<Vec2> untangle(std::vector<Loop>& loops, double tolerance, const Context& context) {
    std::vector<Vec2> places;
    std::vector<Polyline2> tangled;
    std::size_t untouched = loops.size();
    for (;;) {
        const planar::EdgeLoops edges = planar::edgesOf(loops);
        std::vector<bool> meets(loops.size(), false);
        for (const planar::Crossing& crossing : findCrossings(edges, kTouching, context)) {
            if (tangled.empty()) places.push_back(crossing.point);
            for (const std::size_t edge : crossing.edges) meets[edges.loopOf(edge)] = true;
        }
        if (std::count(meets.begin(), meets.begin() + untouched, true) == 0) return places;
        std::vector<Loop> next;
        for (std::size_t i = 0; i < untouched; ++i) {
            if (meets[i]) tangled.push_back(flatten(loops[i], tolerance));
            if (!meets[i]) next.push_back(std::move(loops[i]));
        }
        untouched = next.size();
        for (Loop& loop : fillLoops(tangled, FillRule::EvenOdd).loops) next.push_back(std::move(loop));
        loops = std::move(next);
    }
}

std::vector<std::size_t> nestingOf(const std::vector<Loop>& loops, const Context& context) {
    if (loops.size() < 2) return std::vector(loops.size(), planar::kNoParent);
    return parentsOf(planar::EdgeTree(planar::edgesOf(loops)), loops, context);
}

}  // namespace

Region makeRegion(std::vector<Loop> loops, std::vector<std::string>* warnings, double tolerance,
                  const Context& context) {
    for (Loop& loop : loops) {
        context.checkpoint();
        checkRange(loop);
        loop = planar::simplified(loop, kRepeatedPoint);
    }
    std::erase_if(loops, [](const Loop& loop) { return !spreads(loop); });
    warnOfPlaces(warnings, "a loop drawn twice counts once,", removeCopies(loops, context));
    warnOfPlaces(warnings, "what an odd number of loops enclose is taken as inside, where loops touch or cross",
                 untangle(loops, tolerance, context));
    const std::vector<std::size_t> parents = nestingOf(loops, context);
    for (std::size_t i = 0; i < loops.size(); ++i) {
        bool outer = true;
        for (std::size_t around = parents[i]; around != planar::kNoParent; around = parents[around]) outer = !outer;
        if ((signedArea(loops[i]) > 0) != outer) loops[i] = reversed(loops[i]);
    }
    return {std::move(loops)};
}

Region makeRegion(std::span<const Polyline2> loops, std::vector<std::string>* warnings) {
    std::vector<Loop> given;
    for (const Polyline2& points : loops) given.push_back(loopThrough(points));
    return makeRegion(std::move(given), warnings);
}

std::vector<Region> components(const Region& region) {
    const std::vector<std::size_t> parents = nestingOf(region.loops, {});
    std::vector<Region> parts;
    std::vector<std::size_t> partOf(region.loops.size(), planar::kNoParent);
    for (std::size_t i = 0; i < region.loops.size(); ++i) {
        if (signedArea(region.loops[i]) <= 0) continue;
        partOf[i] = parts.size();
        parts.push_back({{region.loops[i]}});
    }
    for (std::size_t i = 0; i < region.loops.size(); ++i) {
        std::size_t outer = i;
        while (outer != planar::kNoParent && partOf[outer] == planar::kNoParent) outer = parents[outer];
        if (outer != i && outer != planar::kNoParent) parts[partOf[outer]].loops.push_back(region.loops[i]);
    }
    return parts;
}

}  // namespace burin
