#include "core/strategy/scallop/ring_order.h"

#include <map>

#include "core/base/point_index.h"
#include "core/toolpath/pass.h"

namespace burin {
namespace {

/// Nearest in space, since the passes on a wall lie over each other.
PassPoint nearestInSpace(const Pass& pass, const Vec3& to) {
    PassPoint best{0, pass[0]};
    for (std::size_t i = 1; i < pass.size(); ++i)
        if (const Vec3 point = nearestOnSegment(to, pass[i - 1], pass[i]);
            (point - to).squaredNorm() < (best.point - to).squaredNorm())
            best = {i - 1, point};
    return best;
}

class RingOrder {
public:
    RingOrder(const std::vector<RingPass>& passes, double step, const Context& context)
        : passes_(passes), step_(step), states_(passes.size()) {
        Pass points;
        std::vector<std::uint32_t> owners;
        for (std::uint32_t i = 0; i < passes.size(); ++i) {
            for (const Vec3& point : subdivided(passes[i].pass, step)) {
                states_[i].box.extend(point);
                points.push_back(point);
                owners.push_back(i);
            }
        }
        findWalls(points, owners, context);
    }

    /// Nothing when all are cut.
    std::optional<std::size_t> take(const std::optional<Vec3>& from) {
        std::optional<std::size_t> best = from ? nearestFree(*from) : std::nullopt;
        if (!best) best = highest();
        if (!best) return best;
        states_[*best].cut = true;
        for (const std::uint32_t below : states_[*best].below) --states_[below].above;
        return best;
    }

private:
    struct State {
        Box3 box;
        std::vector<std::uint32_t> below;  ///< The passes that wait for this one.
        int above = 0;                     ///< How many it waits for.
        bool cut = false;
    };

    void findWalls(const Pass& points, std::span<const std::uint32_t> owners, const Context& context) {
        constexpr std::size_t kStride = 3;
        const PointIndex index(points, 1.5 * step_, context);
        std::map<std::pair<std::uint32_t, std::uint32_t>, double> leans;  // Of the second over the first.
        std::vector<int> counts(passes_.size());
        for (std::size_t i = 0; i < points.size(); i += kStride) {
            context.checkpoint();
            ++counts[owners[i]];
            std::map<std::uint32_t, Vec3> nearest;
            index.search(points[i], [&](std::uint32_t near) {
                const Vec3 way = points[near] - points[i];
                if (owners[near] == owners[i]) return false;
                Vec3& known = nearest.try_emplace(owners[near], way).first->second;
                if (way.squaredNorm() < known.squaredNorm()) known = way;
                return false;
            });
            for (const auto& [other, way] : nearest) leans[{owners[i], other}] += way.z() / step_;
        }
        for (const auto& [pair, lean] : leans) {
            if (lean < 0.5 * std::min(counts[pair.first], counts[pair.second])) continue;
            states_[pair.second].below.push_back(pair.first);
            ++states_[pair.first].above;
        }
    }

    std::optional<std::size_t> nearestFree(const Vec3& from) const {
        std::vector<std::pair<double, std::size_t>> candidates;
        for (std::size_t i = 0; i < states_.size(); ++i)
            if (!states_[i].cut && states_[i].above == 0)
                candidates.emplace_back(states_[i].box.exteriorDistance(from), i);
        std::ranges::sort(candidates);
        std::optional<std::size_t> best;
        double least = kInfinity;
        for (const auto& [bound, i] : candidates) {
            if (bound >= least || least < 1.2 * step_) break;
            const Pass& pass = passes_[i].pass;
            const double gap = isClosed(pass) ? (nearestInSpace(pass, from).point - from).norm()
                                              : std::min((pass.front() - from).norm(), (pass.back() - from).norm());
            if (gap >= least) continue;
            least = gap;
            best = i;
        }
        return best;
    }

    /// Of those that wait for fewest. On the level, the border goes first.
    std::optional<std::size_t> highest() const {
        const auto rank = [&](std::size_t i) {
            return std::tuple(-states_[i].above, std::round(states_[i].box.center().z() / step_), passes_[i].level == 0,
                              states_[i].box.center().z());
        };
        std::optional<std::size_t> best;
        for (std::size_t i = 0; i < states_.size(); ++i)
            if (!states_[i].cut && (!best || rank(i) > rank(*best))) best = i;
        return best;
    }

    const std::vector<RingPass>& passes_;
    double step_;
    std::vector<State> states_;
};

}  // namespace

void visitSideBySide(std::vector<RingPass> passes, double step, CutDirection direction,
                     const std::function<void(const Pass&, FreeSide)>& cut, const Context& context) {
    constexpr double kSloped = 0.35;
    RingOrder order(passes, step, context);
    std::optional<Vec3> here;
    std::size_t done = 0;
    int lastLevel = 0;
    while (const std::optional<std::size_t> next = order.take(here)) {
        context.report(double(done++) / double(passes.size()));
        auto& [pass, level, lean] = passes[*next];
        // A clockwise cutter climbs with the stock on its right: the wall, or on the level what is not yet cut.
        const bool sloped = std::abs(lean) > kSloped, climbs = sloped ? lean > 0 : level == 0 || level >= lastLevel;
        bool reverses = climbs == (direction == CutDirection::Conventional);
        if (direction == CutDirection::BothWays && here && !isClosed(pass))
            reverses = (pass.back() - *here).norm() < (pass.front() - *here).norm();
        if (reverses) std::ranges::reverse(pass);
        if (here && isClosed(pass)) pass = startingAt(pass, nearestInSpace(pass, *here));
        const FreeSide side = std::abs(lean) < 0.8 ? FreeSide::Above : lean > 0 ? FreeSide::Left : FreeSide::Right;
        cut(pass, reverses ? mirrored(side) : side);
        here = pass.back();
        lastLevel = level;
    }
}

}  // namespace burin
