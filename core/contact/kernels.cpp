// Drop and sweep over the height tree, compiled for each instruction set and chosen at run time.
//
// A sweep is a drop in disguise: carrying the tool from A to B past a triangle is the same as holding it at A over the
// prism that the triangle fills when carried the other way. So both come down to resting a body on faces and edges.
#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#define HWY_TARGET_INCLUDE "core/contact/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/contact/shapes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace burin::kernel::HWY_NAMESPACE {
namespace {

constexpr double kNothing = -std::numeric_limits<double>::infinity();
constexpr double kThinnest = 1e-9;  // A face narrower than this in plan is left to its edges.

struct Corner {
    Real x, y, z;
};

HWY_INLINE Real load(const Lanes<double>& lanes, std::size_t at) { return hn::Load(Doubles(), lanes.data() + at); }
HWY_INLINE Rough load(const Lanes<float>& lanes, std::size_t at) { return hn::Load(Floats(), lanes.data() + at); }
HWY_INLINE Real raise(Real best, Mask where, Real height) { return hn::IfThenElse(where, hn::Max(best, height), best); }
HWY_INLINE Corner between(const Corner& a, const Corner& b) { return {b.x - a.x, b.y - a.y, b.z - a.z}; }
HWY_INLINE Real crossInPlan(const Corner& a, const Corner& b) { return a.x * b.y - a.y * b.x; }
HWY_INLINE Real planSize(const Corner& v) { return hn::Abs(v.x) + hn::Abs(v.y); }

HWY_INLINE Corner cornerOf(const Leaf& leaf, std::size_t at, int i, const Point& tip) {
    return {load(leaf.x[i], at) - real(tip.x), load(leaf.y[i], at) - real(tip.y), load(leaf.z[i], at) - real(tip.z)};
}

/// A segment from `a` along `edge`, about the body's axis.
struct Segment {
    HWY_INLINE Real aside() const { return crossInPlan(a, edge) * inverseRun; }
    /// How far along it, in plan, lies the point nearest the axis.
    HWY_INLINE Real foot() const { return real(0) - (a.x * edge.x + a.y * edge.y) * inverseRun; }

    Corner a, edge;
    Real inverseRun, sine;
};

HWY_INLINE Corner chosen(Mask where, const Corner& yes, const Corner& no) {
    return {hn::IfThenElse(where, yes.x, no.x), hn::IfThenElse(where, yes.y, no.y), hn::IfThenElse(where, yes.z, no.z)};
}

HWY_INLINE Segment chosen(Mask where, const Segment& yes, const Segment& no) {
    return {chosen(where, yes.a, no.a), chosen(where, yes.edge, no.edge),
            hn::IfThenElse(where, yes.inverseRun, no.inverseRun), hn::IfThenElse(where, yes.sine, no.sine)};
}

template <class Body>
HWY_INLINE Real reach2Of(const Body& body) {
    return real(body.radius * body.radius + 1e-10);
}

/// The lanes whose segment may hold the body higher than `best`, told without a root.
template <class Body>
HWY_INLINE Mask mayHold(const Body& body, const Segment& s, Real best) {
    const Real aside = s.aside(), foot = s.foot(), slope = s.edge.z * s.inverseRun;
    const Real halfChord2 = reach2Of(body) - aside * aside;
    const Mask near = hn::And(halfChord2 >= real(0), s.a.z + positivePart(s.edge.z) > best);
    if constexpr (Body::kIsBall) {  // The endless line must pass through the ball or above its centre.
        const Real below = positivePart(best + real(body.radius) - s.a.z - foot * slope);
        return hn::And(near, below * below <= halfChord2 * (real(1) + slope * slope));
    }
    // Within the cylinder, the endless line must climb to the lowest point.
    const Real below = positivePart(best - s.a.z - foot * slope);
    return hn::And(near, below * below <= halfChord2 * slope * slope);
}

/// Raises `best` to where the body, on the origin, rests on the segment. The height is concave along the line, so the
/// best point of the segment is the one nearest the line's. An upright edge gives its start.
template <class Body>
HWY_INLINE Real restOnEdge(const Body& body, const Segment& s, Mask live, Real best) {
    const Real along = s.foot() + body.rest(s.aside() * s.aside(), s.sine, live);
    const Real t = hn::Min(positivePart(along * s.inverseRun), real(1));
    const Real x = s.a.x + t * s.edge.x;
    const Real y = s.a.y + t * s.edge.y;
    const Real distance2 = x * x + y * y;
    return raise(best, hn::And(live, distance2 <= reach2Of(body)), s.a.z + t * s.edge.z - body.rise(distance2));
}

/// Few lanes have more than one segment that matters, so each lane takes its own first, then its next.
template <class Body>
HWY_INLINE Real restOnEdges(const Body& body, const std::array<Segment, 3>& segments, std::array<Mask, 3> live,
                            Real best) {
    HWY_UNROLL(3)
    for (int i = 0; i < 3; ++i) live[i] = hn::And(live[i], mayHold(body, segments[i], best));
    while (true) {
        const Mask early = hn::Or(live[0], live[1]), any = hn::Or(early, live[2]);
        if (none(any)) return best;
        best = restOnEdge(body, chosen(live[0], segments[0], chosen(live[1], segments[1], segments[2])), any, best);
        live = {hn::Xor(any, any), hn::And(live[0], live[1]), hn::And(early, live[2])};
    }
}

/// The lanes whose triangle's plane would hold the body higher than `best`; no other can.
HWY_INLINE Mask planeHolds(const Leaf& leaf, std::size_t at, const Touch& touch, const Point& tip, Real best) {
    const Real uphill = load(leaf.uphillX, at) * real(tip.x) + load(leaf.uphillY, at) * real(tip.y) + touch.distance;
    return load(leaf.cosFace, at) * (best + real(tip.z) + touch.rise) - load(leaf.sinFace, at) * uphill <
           load(leaf.offset, at);
}

/// Whether each triangle is no more than its first edge, and that is not upright. The moves of a path are stored so.
HWY_INLINE bool holdsOnlyStrokes(const Leaf& leaf, std::size_t at) {
    if (HWY_LIKELY(leaf.inverseRun[2][at] != 0)) return false;
    const Mask closed = hn::And(load(leaf.inverseRun[2], at) == real(0), load(leaf.z[2], at) == load(leaf.z[0], at));
    return hn::AllTrue(Doubles(), hn::And(closed, load(leaf.inverseRun[0], at) > real(0)));
}

template <class Body>
HWY_INLINE Real restOnStrokes(const Body& body, const Leaf& leaf, std::size_t at, const Point& tip, Real best) {
    const Corner start = cornerOf(leaf, at, 0, tip);
    const Segment stroke{start, between(start, cornerOf(leaf, at, 1, tip)), load(leaf.inverseRun[0], at),
                         load(leaf.sinEdge[0], at)};
    const Mask live = mayHold(body, stroke, best);
    return none(live) ? best : restOnEdge(body, stroke, live, best);
}

template <class Body>
HWY_INLINE Real restOnTriangles(const Body& body, const Leaf& leaf, std::size_t at, const Point& tip, Real best) {
    if (holdsOnlyStrokes(leaf, at)) return restOnStrokes(body, leaf, at, tip, best);
    const Touch touch = body.touch(load(leaf.sinFace, at), load(leaf.cosFace, at));
    Mask live = planeHolds(leaf, at, touch, tip, best);
    if (none(live)) return best;

    const std::array<Corner, 3> corners{cornerOf(leaf, at, 0, tip), cornerOf(leaf, at, 1, tip),
                                        cornerOf(leaf, at, 2, tip)};
    const std::array<Corner, 3> edges{between(corners[0], corners[1]), between(corners[1], corners[2]),
                                      between(corners[2], corners[0])};
    const Corner contact{load(leaf.uphillX, at) * touch.distance, load(leaf.uphillY, at) * touch.distance, real(0)};
    std::array<Real, 3> side;
    HWY_UNROLL(3)
    for (int i = 0; i < 3; ++i) side[i] = crossInPlan(edges[i], between(corners[i], contact));

    const Real area = side[0] + side[1] + side[2];
    const Mask wide = area > real(kThinnest) * (planSize(edges[0]) + planSize(edges[1]));
    const Mask inside = hn::And(hn::And(live, wide), hn::Min(hn::Min(side[0], side[1]), side[2]) >= real(0));
    if (!none(inside)) {
        const Real z = (side[1] * corners[0].z + side[2] * corners[1].z + side[0] * corners[2].z) / area;
        best = hn::MaxOfLanes(Doubles(), raise(best, inside, z - touch.rise));
        live = hn::AndNot(inside, planeHolds(leaf, at, touch, tip, best));
    }
    // By concavity the best point lies on an edge that has the plane's own contact on its outer side.
    const auto segment = [&](int i) HWY_ATTR {
        return Segment{corners[i], edges[i], load(leaf.inverseRun[i], at), load(leaf.sinEdge[i], at)};
    };
    const auto outer = [&](int i) HWY_ATTR { return hn::And(live, hn::Or(side[i] < real(0), hn::Not(wide))); };
    return restOnEdges(body, {segment(0), segment(1), segment(2)}, {outer(0), outer(1), outer(2)}, best);
}

/// The body with its rim a little wider, so that single precision cannot miss a contact.
template <class Body>
HWY_INLINE Rough boxBound(const Body& body, Rough top, Rough gap2) {
    gap2 = gap2 * rough(1 - 4e-6);
    return hn::IfThenElse(gap2 <= rough(body.radius * body.radius), top - body.rise(gap2), rough(kNothing));
}

template <class Body>
HWY_INLINE Rough planeBound(const Body& body, const Node& node, std::size_t at, const Point& tip) {
    const Rough secant = load(node.secant, at);
    return load(node.slopeX, at) * rough(tip.x) + load(node.slopeY, at) * rough(tip.y) + load(node.height, at) +
           body.standoff(load(node.slope, at), secant) + secant * rough(2e-6 * body.radius) - rough(tip.z);
}

template <class Body>
struct Dropping {
    HWY_INLINE Rough bound(const Node& node, std::size_t at) const {
        const Rough x = positivePart(hn::Max(load(node.minX, at) - rough(tip.x), rough(tip.x) - load(node.maxX, at)));
        const Rough y = positivePart(hn::Max(load(node.minY, at) - rough(tip.y), rough(tip.y) - load(node.maxY, at)));
        return hn::Min(boxBound(body, load(node.top, at) - rough(tip.z - 1e-6 * body.radius), x * x + y * y),
                       planeBound(body, node, at, tip));
    }
    HWY_INLINE Real rest(const Leaf& leaf, std::size_t at, Real best) const {
        return restOnTriangles(body, leaf, at, tip, best);
    }

    Body body;
    Point tip;
};

template <class Body>
struct Sweeping {
    Sweeping(const Profile& profile, const Query& asked)
        : body(profile),
          query(asked),
          step{query.to.x - query.from.x, query.to.y - query.from.y, query.to.z - query.from.z},
          run(std::sqrt(step.x * step.x + step.y * step.y)),
          inverseRun(1 / run),
          sine(step.z / std::sqrt(run * run + step.z * step.z)) {}

    /// Boxes are measured both along the axes and along the move; the larger gap counts.
    HWY_INLINE Rough bound(const Node& node, std::size_t at) const {
        const Rough halfX = (load(node.maxX, at) - load(node.minX, at)) * rough(0.5);
        const Rough halfY = (load(node.maxY, at) - load(node.minY, at)) * rough(0.5);
        const Rough x = load(node.minX, at) + halfX - rough(query.from.x + step.x / 2);
        const Rough y = load(node.minY, at) + halfY - rough(query.from.y + step.y / 2);
        const Rough dirX = rough(step.x * inverseRun);
        const Rough dirY = rough(step.y * inverseRun);
        const Rough slack = rough(1e-6 * run);
        const Rough gapX = positivePart(hn::Abs(x) - halfX - rough(std::abs(step.x) / 2) - slack);
        const Rough gapY = positivePart(hn::Abs(y) - halfY - rough(std::abs(step.y) / 2) - slack);
        const Rough along = x * dirX + y * dirY;
        const Rough halfAlong = halfX * hn::Abs(dirX) + halfY * hn::Abs(dirY) + slack;
        const Rough gapAlong = positivePart(hn::Abs(along) - halfAlong - rough(run / 2));
        const Rough gapAside =
            positivePart(hn::Abs(x * dirY - y * dirX) - halfX * hn::Abs(dirY) - halfY * hn::Abs(dirX) - slack);
        const Rough gap2 = hn::Max(gapX * gapX + gapY * gapY, gapAlong * gapAlong + gapAside * gapAside);

        const double slope = step.z * inverseRun;
        const Rough climb = positivePart(along * rough(slope) + rough(std::abs(step.z) / 2) -
                                         (halfAlong + rough(body.radius * (1 + 1e-6))) * rough(std::abs(slope)));
        const double lowest = std::min(query.from.z, query.to.z) - 1e-6 * (body.radius + std::abs(step.z));
        return hn::Min(boxBound(body, load(node.top, at) - rough(lowest) - climb, gap2),
                       hn::Max(planeBound(body, node, at, query.from), planeBound(body, node, at, query.to)));
    }

    /// The prism's side over `edge`: the parallelogram a + s edge - t step.
    HWY_INLINE Real restOnSide(const Corner& a, const Corner& edge, const Corner& move, Mask live, Real best) const {
        const Real area = crossInPlan(edge, move);
        live = hn::And(live, hn::Abs(area) > real(kThinnest) * (planSize(edge) + real(run)));
        if (none(live)) return best;
        const Real sign = hn::CopySign(real(1), area);
        const Real upX = (edge.z * move.y - edge.y * move.z) * sign;
        const Real upY = (edge.x * move.z - edge.z * move.x) * sign;
        const Real tilt2 = upX * upX + upY * upY;
        if constexpr (Body::kIsBall) {  // Likewise the side's plane.
            const Real below = positivePart((best + real(body.radius) - a.z) * hn::Abs(area) + a.x * upX + a.y * upY);
            live = hn::And(live, below * below <= real(body.radius * body.radius + 1e-10) * (tilt2 + area * area));
            if (none(live)) return best;
        }
        const Real inverseSize = real(1) / hn::Sqrt(tilt2 + area * area);
        const Real tilt = Body::kIsBall ? real(1) : hn::Sqrt(tilt2);  // For a ball it cancels.
        const Touch touch = body.touch(tilt * inverseSize, hn::Abs(area) * inverseSize);
        const Real scale = Body::kIsBall ? touch.distance : touch.distance / hn::Max(tilt, real(1e-150));
        const Corner offset{upX * scale - a.x, upY * scale - a.y, real(0)};
        const Real s = crossInPlan(offset, move) * sign;
        const Real t = crossInPlan(offset, edge) * sign;
        live = hn::And(live, hn::And(hn::Min(s, t) >= real(0), hn::Max(s, t) <= hn::Abs(area)));
        if (none(live)) return best;
        return raise(best, live, a.z + (s * edge.z - t * move.z) / hn::Abs(area) - touch.rise);
    }

    HWY_INLINE Real rest(const Leaf& leaf, std::size_t at, Real best) const {
        const Touch touch = body.touch(load(leaf.sinFace, at), load(leaf.cosFace, at));
        const Mask live =
            hn::Or(planeHolds(leaf, at, touch, query.from, best), planeHolds(leaf, at, touch, query.to, best));
        if (none(live)) return best;
        const Corner move{real(step.x), real(step.y), real(step.z)};
        const Corner back{real(-step.x), real(-step.y), real(-step.z)};
        for (int i = 0; i < 3; ++i) {
            const Corner a = cornerOf(leaf, at, i, query.from);
            best = restOnSide(a, between(a, cornerOf(leaf, at, (i + 1) % 3, query.from)), move, live, best);
            const Segment trail{a, back, real(inverseRun), real(-sine)};
            if (const Mask holds = hn::And(live, mayHold(body, trail, best)); !none(holds))
                best = restOnEdge(body, trail, holds, best);
        }
        for (int end = query.fromKnown ? 1 : 0; end < (query.toKnown ? 1 : 2); ++end)
            best = restOnTriangles(body, leaf, at, end == 0 ? query.from : query.to, best);
        return best;
    }

    Body body;
    Query query;
    Point step;
    double run, inverseRun, sine;
};

/// Branch and bound: the child with the highest bound first, and none whose bound is no better than the best so far.
template <class Search>
HWY_INLINE double search(TreeView tree, const Search& how, const Query& query, std::int32_t& hint) {
    struct Entry {
        float bound;
        std::int32_t child;
    };
    std::array<Entry, kMaxDepth * kWidth> stack;
    constexpr float kFirst = std::numeric_limits<float>::infinity();
    int size = 0;
    stack[size++] = {kFirst, 0};
    const std::int32_t tried = hint >= 0 ? ~hint : 0;
    if (hint >= 0) stack[size++] = {kFirst, tried};

    double best = query.floor;
    while (size > 0) {
        const Entry entry = stack[--size];
        if (entry.bound <= best) continue;
        if (entry.child < 0) {
            Real heights = real(best);
            for (std::size_t at = 0; at < kWidth; at += hn::Lanes(Doubles()))
                heights = how.rest(tree.leaves[~entry.child], at, heights);
            if (none(heights > real(best))) continue;
            best = hn::GetLane(hn::MaxOfLanes(Doubles(), heights));
            hint = ~entry.child;
            if (best > query.enough) break;
            continue;
        }
        const Node& node = tree.nodes[entry.child];
        alignas(32) Lanes<float> bounds;
        unsigned open = 0;
        for (std::size_t at = 0; at < kWidth; at += hn::Lanes(Floats())) {
            const Rough bound = how.bound(node, at);
            hn::Store(bound, Floats(), bounds.data() + at);
            std::array<std::uint8_t, 8> bits;
            hn::StoreMaskBits(Floats(), bound > rough(best), bits.data());
            open |= unsigned(bits[0]) << at;
        }
        for (const int first = size; open != 0; open &= open - 1) {
            const int lane = std::countr_zero(open);
            if (node.child[lane] == tried) continue;
            int slot = size++;
            for (; slot > first && stack[slot - 1].bound > bounds[lane]; --slot) stack[slot] = stack[slot - 1];
            stack[slot] = {bounds[lane], node.child[lane]};
        }
    }
    return best;
}

template <Family kFamily>
HWY_NOINLINE double answer(const TreeView& tree, const Profile& body, const Query& query, std::int32_t* hint) {
    if (hint != nullptr) return search(tree, Dropping<Shape<kFamily>>{Shape<kFamily>(body), query.from}, query, *hint);
    std::int32_t noHint = -1;
    return search(tree, Sweeping<Shape<kFamily>>(body, query), query, noHint);
}

}  // namespace

/// A drop when there is a hint to keep, else a sweep.
double ask(const TreeView& tree, const Profile& body, const Query& query, std::int32_t* hint) {
    if (body.hasFlank())
        return body.flat > 0 ? answer<Family::Truncated>(tree, body, query, hint)
                             : answer<Family::Flanked>(tree, body, query, hint);
    if (body.corner == 0) return answer<Family::Flat>(tree, body, query, hint);
    if (body.flat == 0) return answer<Family::Ball>(tree, body, query, hint);
    return answer<Family::Bull>(tree, body, query, hint);
}

}  // namespace burin::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace burin::kernel {

HWY_EXPORT(ask);

double drop(const TreeView& tree, const Profile& body, const Query& query, std::int32_t& hint) {
    return HWY_DYNAMIC_DISPATCH(ask)(tree, body, query, &hint);
}

double sweep(const TreeView& tree, const Profile& body, const Query& query) {
    return HWY_DYNAMIC_DISPATCH(ask)(tree, body, query, nullptr);
}

}  // namespace burin::kernel
#endif
