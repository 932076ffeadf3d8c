#include "core/region/crossings.h"

#include <algorithm>

namespace burin::planar {
namespace {

/// Edges that head into one quadrant, so that any run of them has its ends for a box; or a single arc.
struct Chain {
    Box2 box;
    std::size_t begin = 0;
    std::size_t end = 0;
    std::size_t loop = 0;
};

constexpr int kNotMonotone = -1;

int quadrantOf(const Vec2& heading) { return (heading.x() < 0 ? 1 : 0) + (heading.y() < 0 ? 2 : 0); }

int quadrantOf(const Edge& edge) {
    if (!edge.isArc()) return quadrantOf(Vec2(edge.b - edge.a));
    const int first = quadrantOf(Vec2(leftOf(edge.a - edge.centre) * edge.radius));
    return first == quadrantOf(Vec2(leftOf(edge.b - edge.centre) * edge.radius)) ? first : kNotMonotone;
}

class ChainSweep {
public:
    ChainSweep(const EdgeLoops& loops, double slack) : loops_(loops), slack_(slack) {
        for (std::size_t loop = 0; loop < loops.count(); ++loop) addChainsOf(loop);
    }

    /// The line sweeps along X. The chains that it cuts are kept in bands of Y, so that a ragged wall along the line
    /// is not tried against itself.
    std::vector<Crossing> run(const Context& context) {
        if (chains_.empty()) return {};
        std::ranges::sort(chains_, {}, [](const Chain& chain) { return chain.box.min().x(); });
        Box2 all;
        double heights = 0;
        for (const Chain& chain : chains_) {
            all.extend(chain.box);
            heights += chain.box.sizes().y();
        }
        const double bandHeight = std::max(2 * heights, all.sizes().y()) / chains_.size();
        const auto bandOf = [&](double y) { return static_cast<std::size_t>((y - all.min().y()) / bandHeight); };
        std::vector<std::vector<const Chain*>> bands(bandOf(all.max().y()) + 1);
        for (const Chain& chain : chains_) {
            context.checkpoint();
            for (std::size_t band = bandOf(chain.box.min().y()); band <= bandOf(chain.box.max().y()); ++band) {
                std::erase_if(bands[band], [&](const Chain* old) { return old->box.max().x() < chain.box.min().x(); });
                for (const Chain* other : bands[band]) {
                    if (!chain.box.intersects(other->box)) continue;
                    if (bandOf(std::max(chain.box.min().y(), other->box.min().y())) == band) meet(chain, *other);
                }
                bands[band].push_back(&chain);
            }
        }
        return std::move(found_);
    }

private:
    Box2 padded(const Box2& box) const {
        const Vec2 pad = Vec2::Constant(slack_ + 1e-9);
        return {box.min() - pad, box.max() + pad};
    }

    Chain monotoneRun(std::size_t begin, std::size_t end, std::size_t loop) const {
        const Vec2& a = loops_.edges[begin].a;
        const Vec2& b = loops_.edges[end - 1].b;
        return {padded({a.cwiseMin(b), a.cwiseMax(b)}), begin, end, loop};
    }

    [[gnu::flatten]] void addChainsOf(std::size_t loop) {
        const std::vector<Edge>& edges = loops_.edges;
        const std::size_t last = loops_.starts[loop + 1];
        for (std::size_t begin = loops_.starts[loop], end = 0; begin < last; begin = end) {
            end = begin + 1;
            if (edges[begin].source == kBridge) continue;
            const int quadrant = quadrantOf(edges[begin]);
            if (quadrant == kNotMonotone) {
                chains_.push_back({padded(boundsOf(edges[begin])), begin, end, loop});
                continue;
            }
            while (end < last && edges[end].source != kBridge && quadrantOf(edges[end]) == quadrant) ++end;
            chains_.push_back(monotoneRun(begin, end, loop));
        }
    }

    void meet(const Chain& first, const Chain& second) {
        if (first.end - first.begin < second.end - second.begin) return meet(second, first);
        if (first.end - first.begin == 1) return meetEdges(first, second);
        const std::size_t middle = (first.begin + first.end) / 2;
        for (const Chain& half :
             {monotoneRun(first.begin, middle, first.loop), monotoneRun(middle, first.end, first.loop)}) {
            if (half.box.intersects(second.box)) meet(half, second);
        }
    }

    /// Whether `point` is only the joint at which the edge of `before` hands over to that of `after`.
    bool isJoint(const Chain& before, const Chain& after, const Vec2& point) const {
        const std::size_t next = before.end == loops_.starts[before.loop + 1] ? loops_.starts[before.loop] : before.end;
        if (next != after.begin) return false;
        const Edge& first = loops_.edges[before.begin];
        return (!first.isArc() && !loops_.edges[next].isArc()) || (point - first.b).squaredNorm() < square(1e-6);
    }

    void meetEdges(const Chain& first, const Chain& second) {
        for (const Vec2& point : meetingsOf(loops_.edges[first.begin], loops_.edges[second.begin], slack_)) {
            if (isJoint(first, second, point) || isJoint(second, first, point)) continue;
            found_.push_back({point, {first.begin, second.begin}});
        }
    }

    const EdgeLoops& loops_;
    double slack_;
    std::vector<Chain> chains_;
    std::vector<Crossing> found_;
};

}  // namespace

std::vector<Crossing> findCrossings(const EdgeLoops& loops, double slack, const Context& context) {
    return ChainSweep(loops, slack).run(context);
}

}  // namespace burin::planar
