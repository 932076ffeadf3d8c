#include "core/strategy/adaptive/steering.h"

namespace burin {
namespace {

/// In radians, for each step.
constexpr double kMostTurn = 0.35;

double stepAt(const LevelMap& map, int scale) { return map.radius() / 5 / (1 << scale); }

Vec2 turnedBy(const Vec2& heading, double angle) {
    return heading * std::cos(angle) + leftOf(heading) * std::sin(angle);
}

class Steerer {
public:
    /// A rib that is thinner than the widest cut is followed only if `keepsStockRight`. Otherwise the pass turns
    /// through it.
    Steerer(const LevelMap& map, bool keepsStockRight) : map_(map), keepsStockRight_(keepsStockRight) {}

    /// The step that turns furthest to the right. `turn` is the last one's, which is usually close.
    std::optional<Course> next(const Course& from, int scale, double& turn) const {
        constexpr double kFinestTurn = 0.004;
        const double step = stepAt(map_, scale);
        const auto after = [&](double angle) {
            const Vec2 heading = turnedBy(from.heading, angle);
            return Course{from.at + heading * step, heading};
        };
        const auto allows = [&](double angle) { return isAllowed(after(angle), scale); };
        double good = turn, bad = turn, stride = 4 * kFinestTurn;
        if (allows(turn)) {
            for (; good > -kMostTurn && allows(bad = std::max(-kMostTurn, good - stride)); stride *= 3) good = bad;
        } else {
            for (; !allows(good = std::min(kMostTurn, bad + stride)); stride *= 3)
                if ((bad = good) == kMostTurn) return std::nullopt;
        }
        while (good - bad > kFinestTurn) (allows((good + bad) / 2) ? good : bad) = (good + bad) / 2;
        if (meetsFin(after(good), step)) return std::nullopt;
        return after(turn = good);
    }

private:
    /// A step is steered by its middle, where it runs as the smoothed path will. A thin fin may lie before or after.
    bool meetsFin(const Course& to, double step) const {
        return std::ranges::any_of(std::array{0.1, 0.8}, [&](double back) {
            return map_.widthAt(to.at - to.heading * back * step, to.heading) > 1.25 * map_.width();
        });
    }

    /// There must be room to turn away to the left, or the pass would end against a wall.
    bool isAllowed(const Course& to, int scale) const {
        const double step = stepAt(map_, scale), radius = 1.08 * step / kMostTurn;
        return map_.roomAt(to.at) >= kSteeringMargin && map_.roomAt(to.at - to.heading * step / 2) >= kSteeringMargin &&
               map_.roomAt(to.at + turnedBy(leftOf(to.heading), kMostTurn / 2) * radius) >=
                   0.97 * radius + kSteeringMargin &&
               isBearable(map_.frontAt(to.at - to.heading * step / 2, to.heading));
    }

    /// Stock aside lies between two cuts, and smoothing may have moved each of them, so it counts for more.
    bool isBearable(const LevelMap::Front& front) const {
        return front.whole + front.aside / 5 <= map_.width() && (!keepsStockRight_ || front.aside <= front.whole / 4);
    }

    const LevelMap& map_;
    bool keepsStockRight_;
};

}  // namespace

double turningRadiusAt(const LevelMap& map, int scale) { return stepAt(map, scale) / kMostTurn; }

SteeredPass steer(LevelMap& map, const Course& start, int coarsest) {
    const double least = std::min(map.width() / 8, map.radius() / 30);
    const Steerer choosy(map, true), any(map, false);
    SteeredPass pass{{start.at}, start, start};
    std::size_t kept = 0, stamped = 0;
    double idle = -map.radius(), turn = 0;  // It may take a while to get to the stock.
    for (Course here = start; idle < map.radius();) {
        std::optional<Course> next;
        int scale = coarsest;
        while (scale < kSteeringScales && !(next = choosy.next(here, scale, turn)) &&
               !(next = any.next(here, scale, turn)))
            ++scale;
        if (!next) break;
        const double width = map.widthAt((here.at + next->at) / 2, next->heading), step = stepAt(map, scale);
        pass.points.push_back(next->at);
        here = *next;
        idle = width > least ? 0 : idle + step * (1 << coarsest);
        if (width <= least) continue;
        for (; stamped + 1 < pass.points.size(); ++stamped) map.cut(pass.points[stamped], pass.points[stamped + 1]);
        pass.area += width * step;
        pass.end = here;
        kept = pass.points.size();
    }
    pass.points.resize(kept);
    return pass;
}

}  // namespace burin
