// Where a valid stretch of a raw curve reaches a crossing, it begins to interfere, and the valid border goes on along
// the other curve. So changing curves at every crossing divides the raw curves into circuits that are wholly valid or
// wholly interfering, and closed whatever rounding did. A circuit that is partly each shows that a crossing is wrong.
#include "core/region/global_ranges.h"

#include <algorithm>
#include <utility>

#include "core/region/crossings.h"

namespace burin::planar {
namespace {

/// One curve's passage through a crossing. A stretch leads from it to the curve's next passage.
struct Passage {
    std::size_t edge = 0;
    double share = 0;
    std::size_t crossing = 0;
    std::size_t next = 0;
    std::size_t partner = 0;  ///< The other curve's passage through the same crossing.
};

std::vector<Passage> passagesOf(const EdgeLoops& raw, const std::vector<Crossing>& crossings) {
    std::vector<Passage> passages;
    for (std::size_t i = 0; i < crossings.size(); ++i) {
        for (const std::size_t edge : crossings[i].edges) {
            passages.push_back({edge, shareAlong(raw.edges[edge], crossings[i].point), i});
        }
    }
    std::ranges::sort(passages, {}, [](const Passage& p) { return std::tuple(p.edge, p.share, p.crossing); });
    std::vector<std::size_t> firstThrough(crossings.size(), passages.size());
    for (std::size_t i = 0, firstOfCurve = 0; i < passages.size(); ++i) {
        const bool last = i + 1 == passages.size() || raw.loopOf(passages[i + 1].edge) != raw.loopOf(passages[i].edge);
        passages[i].next = last ? std::exchange(firstOfCurve, i + 1) : i + 1;
        const std::size_t other = std::exchange(firstThrough[passages[i].crossing], i);
        if (other == passages.size()) continue;
        passages[i].partner = other;
        passages[other].partner = i;
    }
    return passages;
}

bool curveEncloses(std::span<const Edge> curve, const Vec2& point) {
    bool inside = false;
    for (const Edge& edge : curve) inside ^= flipsRay(edge.a, edge.b, bulgeOf(edge), point);
    return inside;
}

/// Marks the curves of an island and its outer loop where, crossing nothing, the first now holds the second.
std::vector<bool> reversedContainment(const Border& border, const EdgeLoops& raw, const std::vector<bool>& crossed) {
    const auto whole = [&](std::size_t i) {
        return !crossed[i] && !raw.loop(i).empty() && std::ranges::count(raw.loop(i), kBridge, &Edge::source) == 0;
    };
    std::vector<bool> dropped(raw.count(), false);
    for (std::size_t island = 0; island < raw.count(); ++island) {
        const std::size_t outer = border.parents[island];
        if (outer == kNoParent || border.areas[island] > 0 || crossed[outer] || raw.loop(outer).empty()) continue;
        if (whole(island) && curveEncloses(raw.loop(island), raw.loop(outer)[0].a) && whole(outer)) {
            dropped[island] = dropped[outer] = true;
        }
    }
    return dropped;
}

/// Takes circuits stretch by stretch, and keeps those that hold their distance from the border.
class CircuitJudge {
public:
    CircuitJudge(const Border& border, const OffsetTask& task, OffsetTrace* trace)
        : border_(border), task_(task), trace_(trace) {}

    [[gnu::flatten]] void addStretch(std::span<const Edge> stretch) {
        // One point would decide. The others are there to notice a lost crossing or a twist in the border, which
        // can hide only where a curve was spliced.
        const std::size_t sparseness = stretch.size() < 16 ? 0 : 255;
        if (circuit_.empty()) circuit_.reserve(stretch.size());
        for (std::size_t i = 0; i < stretch.size(); ++i) {
            const Edge& edge = stretch[i];
            const bool spliced = edge.spliced || edge.source == kBridge;
            if (spliced || (i & sparseness) == 0 || i + 1 == stretch.size() || stretch[i + 1].spliced) probe(edge);
            if (spliced && !interferes_) interferes_ = tooNear(edge.a);
            if (!interferes_) circuit_.push_back({edge.a, bulgeOf(edge)});
        }
        if (trace_) traced_.push_back(pointsAlong(stretch, trace_->tolerance));
    }

    void condemnCircuit() { interferes_ = true; }

    void endCircuit() {
        if (!interferes_ && !clear_.empty() && onOffsetSide(clear_[0].point)) {
            kept_.push_back(std::move(circuit_));
        } else {
            doubts_.insert(doubts_.end(), clear_.begin(), clear_.end());
            if (trace_) trace_->globalRanges.insert(trace_->globalRanges.end(), traced_.begin(), traced_.end());
        }
        interferes_ = false;
        circuit_.clear();
        clear_.clear();
        traced_.clear();
    }

    ValidCurves finish(const Context& context) {
        std::optional<EdgeTree> result;
        for (const Probe& doubt : doubts_) {
            context.checkpoint();
            // If the true border passes here, what was kept must pass between the points on either side.
            const Vec2 step = doubt.normal * (2 * task_.grain);
            const Vec2 point = doubt.point + step;
            if (border_.tree.edgeWithin(point, task_.radius + 1.5 * task_.grain) || !onOffsetSide(point)) continue;
            if (!result) result.emplace(edgesOf(kept_));
            if (result->encloses(point) != task_.inward || result->encloses(point - 2 * step) == task_.inward)
                return {{}, point};
        }
        return {std::move(kept_)};
    }

private:
    struct Probe {
        Vec2 point;
        Vec2 normal;
    };

    bool onOffsetSide(const Vec2& point) const { return border_.tree.encloses(point) == task_.inward; }

    bool tooNear(const Vec2& point) const {
        return border_.tree.edgeWithin(point, task_.radius - task_.grain / 10).has_value();
    }

    void probe(const Edge& edge) {
        const Vec2 point = middleOf(edge);
        const bool bridge = edge.source == kBridge;
        if ((bridge && (edge.b - edge.a).norm() > 1000 * task_.grain) || tooNear(point)) {
            interferes_ = true;
        } else if (!bridge) {
            clear_.push_back({point, normalAt(edge, point)});
        }
    }

    const Border& border_;
    OffsetTask task_;
    OffsetTrace* trace_;
    bool interferes_ = false;
    Loop circuit_;
    std::vector<Probe> clear_;   ///< The points of this circuit that hold their distance.
    std::vector<Probe> doubts_;  ///< Such points of circuits that were thrown away.
    std::vector<Polyline2> traced_;
    std::vector<Loop> kept_;
};

void stretchFrom(std::size_t start, const std::vector<Passage>& passages, const std::vector<Crossing>& crossings,
                 const EdgeLoops& raw, std::vector<Edge>& stretch) {
    const Passage& from = passages[start];
    const Passage& to = passages[from.next];
    const auto at = [&](std::size_t edge) { return raw.edges.begin() + static_cast<std::ptrdiff_t>(edge); };
    if (from.next > start) {
        stretch.assign(at(from.edge), at(to.edge + 1));
    } else {
        const std::size_t loop = raw.loopOf(from.edge);
        stretch.assign(at(from.edge), at(raw.starts[loop + 1]));
        stretch.insert(stretch.end(), at(raw.starts[loop]), at(to.edge + 1));
    }
    stretch.front().a = crossings[from.crossing].point;
    stretch.back().b = crossings[to.crossing].point;
}

}  // namespace

ValidCurves removeGlobalRanges(const Border& border, const EdgeLoops& raw, const OffsetTask& task,
                               const Context& context, OffsetTrace* trace) {
    const std::vector<Crossing> crossings = findCrossings(raw, 0, context);
    const std::vector<Passage> passages = passagesOf(raw, crossings);
    std::vector<bool> crossed(raw.count(), false);
    for (const Passage& passage : passages) crossed[raw.loopOf(passage.edge)] = true;
    if (trace) {
        for (const Crossing& crossing : crossings) trace->crossings.push_back(crossing.point);
    }

    CircuitJudge judge(border, task, trace);
    const std::vector<bool> dropped = reversedContainment(border, raw, crossed);
    for (std::size_t i = 0; i < raw.count(); ++i) {
        context.checkpoint();
        if (crossed[i] || raw.loop(i).empty()) continue;
        if (dropped[i]) judge.condemnCircuit();
        judge.addStretch(raw.loop(i));
        judge.endCircuit();
    }

    std::vector<bool> traced(passages.size(), false);
    std::vector<Edge> stretch;
    for (std::size_t first = 0; first < passages.size(); ++first) {
        if (traced[first]) continue;
        for (std::size_t i = first; !traced[i]; i = passages[passages[i].next].partner) {
            context.checkpoint();
            traced[i] = true;
            stretchFrom(i, passages, crossings, raw, stretch);
            judge.addStretch(stretch);
        }
        judge.endCircuit();
    }
    return judge.finish(context);
}

}  // namespace burin::planar
