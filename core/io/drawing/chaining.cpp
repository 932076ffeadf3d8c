#include "core/io/drawing/chaining.h"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <tuple>

#include "core/base/point_index.h"

namespace burin {
namespace {

/// Points of a drawing, for finding those within a fixed reach of each other.
class Neighbours {
public:
    Neighbours(std::vector<Vec3> points, double reach, const Context& context)
        : points_(std::move(points)), reach_(reach), index_(points_, 1.001 * reach, context) {}

    /// Calls `visit(distance, other)` for the points within reach of the one with that number, itself included.
    template <class Visit>
    void of(std::size_t number, Visit visit) const {
        index_.search(points_[number], [&](std::size_t other) {
            const double distance = xy(points_[other] - points_[number]).norm();
            if (distance <= reach_) visit(distance, other);
            return false;
        });
    }

private:
    std::vector<Vec3> points_;
    double reach_;
    PointIndex index_;  ///< It reaches a little further, so that its rounding decides nothing.
};

Vec2 middleOfEdge(const LoopVertex& from, const Vec2& to) {
    return (from.point + to - leftOf(to - from.point) * from.bulge) / 2;
}

/// The curves as the edges of a graph. Way 2i runs along curve i, and way 2i + 1 against it.
class CurveGraph {
public:
    /// The curves must be open, and have an edge.
    CurveGraph(std::vector<DrawnCurve> curves, double gap, const Context& context)
        : gap_(gap), same_(std::clamp(gap, 1e-6, 1e-3)), context_(context) {
        const std::vector<std::size_t> nodes = makeNodes(curves);
        for (std::size_t i = 0; i < curves.size(); ++i) {
            context_.checkpoint();
            add(std::move(curves[i]), nodes[2 * i], nodes[2 * i + 1]);
        }
    }

    Chained finish() {
        closeGaps();
        leaving_.resize(nodes_.size());
        for (std::size_t way = 0; way < starts_.size(); ++way) {
            Loop& vertices = curves_[way / 2].vertices;
            LoopVertex& start = way % 2 == 0 ? vertices.front() : vertices.back();
            start.point = nodes_[starts_[way]];
            leaving_[starts_[way]].push_back(way);
        }
        for (std::vector<std::size_t>& ways : leaving_) {
            if (ways.size() > 2) std::ranges::stable_sort(ways, {}, [&](std::size_t way) { return headingOf(way); });
        }
        states_.assign(curves_.size(), State::Free);
        while (peelOutlines()) {
        }
        collectOpenChains();
        return std::move(result_);
    }

private:
    enum class State { Free, InOutline, Used, Open };

    /// The node of each end, two to a curve: the nearest that an earlier end has made, or else a new one.
    /// Only new nodes search, so thousands of ends at one place cost no more than as many apart.
    std::vector<std::size_t> makeNodes(const std::vector<DrawnCurve>& curves) {
        std::vector<Vec3> ends;
        for (const DrawnCurve& curve : curves)
            ends.insert(ends.end(), {withZ(curve.vertices.front().point, 0), withZ(curve.vertices.back().point, 0)});
        const Neighbours neighbours(ends, same_, context_);
        std::vector<std::size_t> nodeOf(ends.size());
        std::vector<double> offNode(ends.size(), kInfinity);
        for (std::size_t end = 0; end < ends.size(); ++end) {
            context_.checkpoint();
            if (offNode[end] < kInfinity) continue;
            nodeOf[end] = nodes_.size();
            nodes_.push_back(xy(ends[end]));
            neighbours.of(end, [&](double distance, std::size_t other) {
                if (other <= end || distance >= offNode[other]) return;
                offNode[other] = distance;
                nodeOf[other] = nodeOf[end];
            });
        }
        return nodeOf;
    }

    void add(DrawnCurve curve, std::size_t from, std::size_t to) {
        if (from == to && curve.vertices.size() == 2 && std::abs(curve.vertices[0].bulge) <= 1) return;
        std::vector<std::size_t>& parallel = between_[std::minmax(from, to)];
        if (std::ranges::any_of(parallel, [&](std::size_t other) { return repeats(curve, curves_[other]); })) {
            return result_.copies.push_back(curve.vertices[0].point);
        }
        parallel.push_back(curves_.size());
        starts_.insert(starts_.end(), {from, to});
        curves_.push_back(std::move(curve));
    }

    bool repeats(const DrawnCurve& curve, const DrawnCurve& other) const {
        const Loop& a = curve.vertices;
        const Loop& b = other.vertices;
        bool forward = a.size() == b.size();
        bool backward = forward;
        for (std::size_t i = 0; (forward || backward) && i + 1 < a.size(); ++i) {
            const Vec2 middle = middleOfEdge(a[i], a[i + 1].point);
            forward = forward && (middle - middleOfEdge(b[i], b[i + 1].point)).norm() <= 2 * same_;
            backward =
                backward && (middle - middleOfEdge(b[b.size() - 2 - i], b[b.size() - 1 - i].point)).norm() <= 2 * same_;
        }
        return forward || backward;
    }

    /// Pairs of loose nodes that may be joined, nearest first. A node offers itself to a few earlier ones only.
    std::vector<std::tuple<double, std::size_t, std::size_t>> gapsBetween(const std::vector<bool>& loose) const {
        constexpr std::size_t kMostOffers = 4;
        std::vector<std::size_t> nodes;
        std::vector<Vec3> places;
        for (std::size_t node = 0; node < nodes_.size(); ++node) {
            if (!loose[node]) continue;
            nodes.push_back(node);
            places.push_back(withZ(nodes_[node], 0));
        }
        const Neighbours neighbours(std::move(places), gap_, context_);
        std::vector<std::tuple<double, std::size_t, std::size_t>> gaps;
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            context_.checkpoint();
            std::vector<std::pair<double, std::size_t>> earlier;
            neighbours.of(i, [&](double distance, std::size_t other) {
                if (other < i) earlier.emplace_back(distance, nodes[other]);
            });
            std::ranges::sort(earlier);
            earlier.resize(std::min(earlier.size(), kMostOffers));
            for (const auto& [distance, other] : earlier) {
                // A single edge that is shorter than the gap must not swallow its own ends.
                const auto direct = between_.find({other, nodes[i]});
                if (direct != between_.end() && curves_[direct->second[0]].vertices.size() == 2) continue;
                gaps.emplace_back(distance, other, nodes[i]);
            }
        }
        std::ranges::sort(gaps);
        return gaps;
    }

    void closeGaps() {
        if (gap_ <= same_) return;
        std::vector<bool> loose(nodes_.size(), false);
        for (const std::size_t node : starts_) loose[node].flip();
        std::vector<std::size_t> merged(nodes_.size());
        std::iota(merged.begin(), merged.end(), 0);
        for (const auto& [distance, kept, gone] : gapsBetween(loose)) {
            if (!loose[kept] || !loose[gone]) continue;
            loose[kept] = loose[gone] = false;
            nodes_[kept] = (nodes_[kept] + nodes_[gone]) / 2;
            merged[gone] = kept;
            result_.closedGaps.emplace_back(distance, nodes_[kept]);
        }
        for (std::size_t& node : starts_) node = merged[node];
    }

    /// Taken a little way along, which tells a line from an arc that is tangent to it.
    double headingOf(std::size_t way) const {
        const Loop& v = curves_[way / 2].vertices;
        const Vec2 chord = way % 2 == 0 ? v[1].point - v[0].point : v[v.size() - 2].point - v.back().point;
        const double halfSweep = 2 * std::atan(way % 2 == 0 ? v[0].bulge : -v[v.size() - 2].bulge);
        const double angle =
            std::atan2(chord.y(), chord.x()) - halfSweep + 1e-3 * std::sin(halfSweep) / (chord.norm() + 1e-3);
        return std::remainder(angle, 2 * kPi);
    }

    /// The way's vertices but for its last, or with it.
    void appendWay(std::size_t way, Loop& loop, bool last = false) const {
        const Loop& v = curves_[way / 2].vertices;
        for (std::size_t i = 0; i + 1 < v.size(); ++i) {
            loop.push_back(way % 2 == 0 ? v[i] : LoopVertex{v[v.size() - 1 - i].point, -v[v.size() - 2 - i].bulge});
        }
        if (last) loop.push_back({nodes_[starts_[way ^ 1U]]});
    }

    /// The next way in that state, anticlockwise around the node at which `way` ends. It may be the way back.
    std::optional<std::size_t> after(std::size_t way, State state) const {
        const std::vector<std::size_t>& ways = leaving_[starts_[way ^ 1U]];
        const std::size_t back = std::ranges::find(ways, way ^ 1U) - ways.begin();
        for (std::size_t step = 1; step <= ways.size(); ++step) {
            const std::size_t next = ways[(back + step) % ways.size()];
            if (states_[next / 2] == state) return next;
        }
        return std::nullopt;
    }

    /// The ways around the outside of the connected part that holds `seed`. Of its faces, that has the largest area.
    std::vector<std::size_t> outlineAround(std::size_t seed, std::vector<bool>& seen) const {
        std::vector<std::size_t> outline;
        double largest = -kInfinity;
        for (std::vector<std::size_t> waiting = {seed}; !waiting.empty();) {
            std::vector<std::size_t> face;
            Loop loop;
            std::size_t way = waiting.back();
            for (waiting.pop_back(); !seen[way]; way = *after(way, State::Free)) {
                context_.checkpoint();
                seen[way] = true;
                face.push_back(way);
                appendWay(way, loop);
                waiting.push_back(way ^ 1U);
            }
            if (face.empty() || signedArea(loop) <= largest) continue;
            largest = signedArea(loop);
            outline = std::move(face);
        }
        return outline;
    }

    /// Takes the outline off each connected part. A curve that it passes both ways bounds nothing. False when done.
    bool peelOutlines() {
        std::vector<bool> seen(starts_.size(), false);
        for (std::size_t seed = 0; seed < starts_.size(); seed += 2) {
            if (seen[seed] || states_[seed / 2] != State::Free) continue;
            const std::vector<std::size_t> outline = outlineAround(seed, seen);
            for (const std::size_t way : outline) {
                states_[way / 2] = states_[way / 2] == State::Free ? State::InOutline : State::Open;
            }
            for (const std::size_t first : outline) {
                if (states_[first / 2] != State::InOutline) continue;
                Loop& loop = result_.loops.emplace_back();
                for (std::optional<std::size_t> way = first; way; way = after(*way, State::InOutline)) {
                    states_[*way / 2] = State::Used;
                    appendWay(*way, loop);
                    if (starts_[*way ^ 1U] == starts_[first]) break;
                }
            }
        }
        return std::ranges::count(states_, State::Free) > 0;
    }

    void collectOpenChains() {
        for (std::size_t curve = 0; curve < curves_.size(); ++curve) {
            if (states_[curve] != State::Open) continue;
            std::vector<std::size_t> ways = {2 * curve};
            states_[curve] = State::Used;
            for (int end = 0; end < 2; ++end) {
                std::ranges::reverse(ways);
                for (std::size_t& way : ways) way ^= 1U;
                while (const std::optional<std::size_t> next = after(ways.back(), State::Open)) {
                    states_[*next / 2] = State::Used;
                    ways.push_back(*next);
                }
            }
            DrawnCurve& chain = result_.open.emplace_back(DrawnCurve{.layer = curves_[curve].layer});
            for (const std::size_t way : ways) appendWay(way, chain.vertices, way == ways.back());
        }
    }

    double gap_;
    double same_;  ///< Ends this near are one point.
    const Context& context_;
    std::vector<Vec2> nodes_;
    std::vector<DrawnCurve> curves_;
    std::vector<State> states_;                      ///< Of each curve.
    std::vector<std::size_t> starts_;                ///< The node that each way leaves.
    std::vector<std::vector<std::size_t>> leaving_;  ///< The ways that leave each node, anticlockwise.
    std::map<std::pair<std::size_t, std::size_t>, std::vector<std::size_t>> between_;  ///< Curves, by their two nodes.
    Chained result_;
};

}  // namespace

Chained chainCurves(std::vector<DrawnCurve> curves, double gap, const Context& context) {
    std::vector<DrawnCurve> open;
    std::vector<Loop> loops;
    for (DrawnCurve& curve : curves) {
        context.checkpoint();
        if (curve.vertices.size() < 2) continue;
        if (curve.closed) {
            loops.push_back(std::move(curve.vertices));
        } else {
            open.push_back(std::move(curve));
        }
    }
    Chained result = CurveGraph(std::move(open), gap, context).finish();
    result.loops.insert(result.loops.begin(), std::make_move_iterator(loops.begin()),
                        std::make_move_iterator(loops.end()));
    return result;
}

}  // namespace burin
