#include "core/region/raw_curves.h"

#include <algorithm>
#include <utility>

namespace burin::planar {
namespace {

constexpr double kSamePoint = 1e-9;
constexpr double kSureDepth = 1e-9;  // A circle that cuts deeper than this does so beyond rounding.

bool samePoint(const Vec2& a, const Vec2& b) { return (a - b).squaredNorm() < square(kSamePoint); }

bool cuts(const Vec2& centre, const Edge& obstacle, double reach) {
    return (nearestOn(obstacle, centre) - centre).squaredNorm() < square(reach);
}

bool insideDisc(const Edge& piece, const Vec2& centre, double reach) {
    if (std::max((piece.a - centre).squaredNorm(), (piece.b - centre).squaredNorm()) >= square(reach)) return false;
    const Vec2 away = piece.centre - centre;
    return !piece.isArc() || !spans(piece, away) || away.norm() + std::abs(piece.radius) < reach;
}

/// Proves that every point of `piece` is nearer than `reach` to `obstacle`. False may mean only that no proof was
/// found.
bool covered(const Edge& piece, const Edge& obstacle, double reach, int halvings = 5) {
    const Vec2 footOfEnd = nearestOn(obstacle, piece.b);
    if ((footOfEnd - piece.b).squaredNorm() >= square(reach)) return false;
    const Vec2 footOfStart = nearestOn(obstacle, piece.a);
    if ((footOfStart - piece.a).squaredNorm() >= square(reach)) return false;
    if (!piece.isArc() && !obstacle.isArc()) return true;  // The neighbourhood of a line is convex.
    if (insideDisc(piece, footOfStart, reach) || insideDisc(piece, footOfEnd, reach)) return true;
    const Vec2 middle = middleOf(piece);
    return halvings > 0 && covered(piece.between(piece.a, middle), obstacle, reach, halvings - 1) &&
           covered(piece.between(middle, piece.b), obstacle, reach, halvings - 1);
}

/// What the pairwise test says of a backward and a forward segment.
enum class Verdict { Joined, ReplaceBackward, ReplaceForward, Apart };

/// Offsets one loop, segment by segment. The pieces kept so far are a stack. A piece that does not begin where the top
/// ends follows a convex vertex, and starts the walk: backward by popping, forward by passing pieces over.
class PairwiseWalk {
public:
    PairwiseWalk(const Border& border, double radius)
        : border_(border),
          edges_(border.tree.loops().edges),
          radius_(radius),
          crowded_(border.tree.loops().count() > 32) {}

    [[gnu::flatten]] void offsetLoop(std::size_t loop, std::vector<Edge>& raw, const Context& context) {
        const std::size_t begin = border_.tree.loops().starts[loop];
        const std::size_t end = border_.tree.loops().starts[loop + 1];
        kept_.clear();
        kept_.reserve(2 * (end - begin));
        for (std::size_t i = begin; i < end; ++i) {
            if (i % 1024 == 0) context.checkpoint();
            addEdge(i, i > begin);
            addCorner(i, i + 1 < end ? i + 1 : begin);
        }
        const auto first = kept_.begin() + closeCurve();
        for (auto run = first; run != kept_.end();) {
            auto gap = std::adjacent_find(run, kept_.end(), [](const Edge& a, const Edge& b) { return a.b != b.a; });
            if (gap != kept_.end()) ++gap;
            raw.insert(raw.end(), run, gap);
            const Vec2& next = (gap == kept_.end() ? first : gap)->a;
            if (next != raw.back().b) raw.push_back({raw.back().b, next, Vec2::Zero(), 0, kBridge});
            run = gap;
        }
    }

private:
    void addEdge(std::size_t i, bool followsAnother) {
        const Edge& edge = edges_[i];
        if (edge.radius > 0 && edge.radius <= radius_) return;  // Every tangent circle cuts the arc itself.
        Edge piece{edge.a + border_.normals[i][0] * radius_, edge.b + border_.normals[i][1] * radius_, edge.centre,
                   edge.isArc() ? edge.radius - radius_ : 0, static_cast<int>(i)};
        if (followsAnother && mitre(i, piece)) return kept_.push_back(piece);
        add(piece);
    }

    /// The commonest range, in closed form: two lines share a circle beside their own convex vertex.
    bool mitre(std::size_t i, Edge& piece) {
        if (kept_.empty() || piece.isArc()) return false;
        Edge& top = kept_.back();
        if (top.isArc() || top.source != piece.source - 1) return false;
        const Vec2& before = border_.normals[i - 1][1];
        const Vec2& after = border_.normals[i][0];
        if (cross(before, after) <= 0 || before.dot(after) < 0) return false;
        const Vec2 centre = edges_[i].a + (before + after) * (radius_ / (1 + before.dot(after)));
        if (cross(centre - top.a, before) < kSamePoint || cross(piece.b - centre, after) < kSamePoint) return false;
        top.b = piece.a = centre;
        return true;
    }

    /// The arc of a reflex segment. Rounding cannot tell which way a cusp turns, so it gets one too: if that is wrong,
    /// the arc goes as a global range.
    void addCorner(std::size_t i, std::size_t next) {
        const Vec2& before = border_.normals[i][1];
        const Vec2& after = border_.normals[next][0];
        const double cosine = before.dot(after);
        if (cross(before, after) >= 0 && cosine > -0.9999) return;
        const Vec2& vertex = edges_[i].b;
        const Edge arc{vertex + before * radius_, vertex + after * radius_, vertex, -radius_, static_cast<int>(i)};
        if (cosine > -0.17) return add(arc);
        const Vec2 middle = vertex + leftOf(after - before).normalized() * radius_;
        add(arc.between(arc.a, middle));
        add(arc.between(middle, arc.b));
    }

    void add(Edge piece) {
        if (samePoint(piece.a, piece.b)) return;
        piece.spliced = std::exchange(passedOver_, false);
        // In a crowd of islands nearer than the radius, every curve would cross hundreds of others.
        if (crowded_ && (piece.b - piece.a).norm() > radius_ / 4 && cutsWitness(piece)) return;
        while (!kept_.empty() && kept_.back().b != piece.a) {
            const Verdict verdict = test(kept_.back(), piece);
            passedOver_ = verdict == Verdict::ReplaceForward;
            if (passedOver_) return;
            if (verdict != Verdict::ReplaceBackward) break;
            kept_.pop_back();
        }
        kept_.push_back(piece);
    }

    /// The last walk, from the top of the stack on to its bottom. Returns the first piece that stays.
    std::size_t closeCurve() {
        std::size_t first = 0;
        while (first + 1 < kept_.size()) {
            const Verdict verdict = test(kept_.back(), kept_[first]);
            if (verdict == Verdict::Joined || verdict == Verdict::Apart) return first;
            if (verdict == Verdict::ReplaceForward) ++first;
            if (verdict == Verdict::ReplaceBackward) kept_.pop_back();
        }
        return first < kept_.size() && cutsWitness(kept_[first]) ? kept_.size() : first;  // The walks have met.
    }

    [[gnu::flatten, gnu::noinline]] Verdict test(Edge& backward, Edge& forward) {
        forward.spliced |= (forward.a - backward.b).squaredNorm() > square(1e-11);
        if (samePoint(backward.b, forward.a) && forward.b != backward.b) {
            forward.a = backward.b;
            return Verdict::Joined;
        }
        // Full interference: all of one segment's circles cut the other.
        if (covered(forward, edges_[backward.source], radius_ - kSureDepth)) return Verdict::ReplaceForward;
        if (covered(backward, edges_[forward.source], radius_ - kSureDepth)) return Verdict::ReplaceBackward;
        // Partial interference: it ends at a common tangent circle.
        if (joinAtCommonCircle(backward, forward) || joinOverlap(backward, forward)) return Verdict::Joined;
        // Reverse interference. The paper passes over such a segment unseen, which can lose a valid stretch; here it
        // must be seen to cut some third segment.
        if (cutsWitness(forward)) return Verdict::ReplaceForward;
        return cutsWitness(backward) ? Verdict::ReplaceBackward : Verdict::Apart;
    }

    bool joinAtCommonCircle(Edge& backward, Edge& forward) const {
        const Edge& behind = edges_[backward.source];
        const Edge& ahead = edges_[forward.source];
        for (const Vec2& centre : meetingsOf(backward, forward)) {
            if (samePoint(centre, backward.a) || samePoint(centre, forward.b)) continue;
            if (cuts(backward.b, ahead, radius_ - kSureDepth) && cuts(forward.a, behind, radius_ - kSureDepth) &&
                covered(backward.between(centre, backward.b), ahead, radius_ + kSureDepth) &&
                covered(forward.between(forward.a, centre), behind, radius_ + kSureDepth)) {
                backward.b = forward.a = centre;
                return true;
            }
        }
        return false;
    }

    /// Pieces that overlap at so slight an angle that they have no crossing to speak of meet half way.
    static bool joinOverlap(Edge& backward, Edge& forward) {
        const Vec2 middle = (backward.b + forward.a) / 2;
        const auto passes = [&](const Edge& piece) {
            return (nearestOn(piece, middle) - middle).squaredNorm() < square(1e-8);
        };
        if (!passes(backward) || !passes(forward) || samePoint(middle, backward.a) || samePoint(middle, forward.b) ||
            normalAt(backward, middle).dot(normalAt(forward, middle)) < 0) {
            return false;
        }
        backward.b = forward.a = middle;
        return true;
    }

    /// Whether all of the piece's circles cut one edge of the border. The last such edge usually serves again.
    bool cutsWitness(const Edge& piece) {
        const double reach = radius_ - kSureDepth;
        if (witness_ && covered(piece, edges_[*witness_], reach)) return true;
        const std::optional<std::size_t> found = border_.tree.edgeWithin(middleOf(piece), reach);
        if (!found || !covered(piece, edges_[*found], reach)) return false;
        witness_ = found;
        return true;
    }

    const Border& border_;
    const std::vector<Edge>& edges_;
    double radius_;
    bool crowded_;
    std::vector<Edge> kept_;
    bool passedOver_ = false;
    std::optional<std::size_t> witness_;
};

/// The border from where `backward` leaves it to where `forward` takes it up.
std::vector<Edge> borderBetween(const EdgeLoops& border, std::size_t loop, const Edge& backward, const Edge& forward) {
    std::size_t i = backward.source;
    const std::size_t last = forward.source;
    const Vec2 from = nearestOn(border.edges[i], backward.b);
    const Vec2 to = nearestOn(border.edges[last], forward.a);
    if ((from - to).norm() < 1e-6) return {};
    std::vector<Edge> range = {border.edges[i]};
    if (i != last || shareAlong(range[0], to) < shareAlong(range[0], from)) {
        do {
            i = i + 1 < border.starts[loop + 1] ? i + 1 : border.starts[loop];
            range.push_back(border.edges[i]);
        } while (i != last);
    }
    range.front().a = from;
    range.back().b = to;
    return range;
}

}  // namespace

Border::Border(std::span<const Loop> loops, const Context& context)
    : tree(edgesOf(loops)), parents(parentsOf(tree, loops, context)) {
    normals.reserve(tree.loops().edges.size());
    for (const Edge& edge : tree.loops().edges) {
        const Vec2 first = normalAt(edge, edge.a);
        normals.push_back({first, edge.isArc() ? normalAt(edge, edge.b) : first});
    }
    for (const Loop& loop : loops) areas.push_back(signedArea(loop));
}

EdgeLoops rawCurvesOf(const Border& border, double radius, const Context& context) {
    EdgeLoops raw;
    raw.edges.reserve(2 * border.normals.size());
    PairwiseWalk walk(border, radius);
    for (std::size_t loop = 0; loop < border.tree.loops().count(); ++loop) {
        // An outer loop with less area than the circle vanishes. Were it a sliver that touches another loop, the arcs
        // at its cusps would graze that loop's curve at every radius.
        const double area = border.areas[loop];
        if (area <= 0 || area >= kPi * square(radius)) walk.offsetLoop(loop, raw.edges, context);
        raw.closeLoop();
    }
    return raw;
}

std::vector<Polyline2> localRangesOf(const Border& border, const EdgeLoops& raw, double tolerance) {
    std::vector<Polyline2> ranges;
    for (std::size_t loop = 0; loop < raw.count(); ++loop) {
        const std::span<const Edge> pieces = raw.loop(loop);
        if (pieces.empty()) ranges.push_back(pointsAlong(border.tree.loops().loop(loop), tolerance));
        for (std::size_t i = 0; i < pieces.size(); ++i) {
            if (pieces[i].source == kBridge) continue;
            std::size_t next = (i + 1) % pieces.size();
            if (pieces[next].source == kBridge) next = (next + 1) % pieces.size();
            const std::vector<Edge> range = borderBetween(border.tree.loops(), loop, pieces[i], pieces[next]);
            if (!range.empty()) ranges.push_back(pointsAlong(range, tolerance));
        }
    }
    return ranges;
}

}  // namespace burin::planar
