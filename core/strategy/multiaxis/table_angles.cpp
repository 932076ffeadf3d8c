#include "core/strategy/multiaxis/table_angles.h"

#include <algorithm>

namespace burin {
namespace {

// In degrees of the table's motion.
constexpr float kCostOfJump = 400, kCostOfDeadCentre = 0.03F, kCostOfBorder = 0.05F, kCostOfRadianOff = 20;
constexpr float kNever = std::numeric_limits<float>::infinity();

/// One step of the search: from the costs of coming to each position at one place, to those at the next.
class AxisSearch {
public:
    explicit AxisSearch(const TableAngles& table)
        : costs(table.directions().size()), table_(table), next_(costs.size()) {}

    static constexpr std::uint8_t kByJump = 9;
    std::vector<float> costs;

    /// The position a step away in one of nine ways, of which the fifth is to stay; -1 off the grid.
    int neighbour(int position, int way) const {
        const int columns = table_.columns(), row = position / columns + way / 3 - 1;
        int column = position % columns + way % 3 - 1;
        if (table_.wraps()) column = (column + columns) % columns;
        return row < 0 || row >= table_.rows() || column < 0 || column >= columns ? -1 : row * columns + column;
    }

    /// Fills `ways` with how each position is best reached, and returns the position that a jump leaves.
    int advance(const AxisChoices& place, std::span<std::uint8_t> ways) {
        const auto cheapest = std::ranges::min_element(costs);
        const float least = *cheapest;
        std::ranges::fill(next_, kNever);
        for (const std::uint32_t position : place.free.members()) {
            float best = least + kCostOfJump, own = 0;
            ways[position] = kByJump;
            for (const int way : {4, 1, 3, 5, 7, 0, 2, 6, 8}) {
                const int from = neighbours_[9 * position + way];
                if (from < 0) continue;
                if (!place.free[from]) own += kCostOfBorder;
                if (costs[from] + kCostsOfWays[way] >= best) continue;
                best = costs[from] + kCostsOfWays[way];
                ways[position] = std::uint8_t(way);
            }
            const Vec3& direction = table_.directions()[position];
            if (place.wanted)
                own += kCostOfRadianOff * float((direction - *place.wanted).norm());
            else if (direction.dot(place.normal) > 0.985)
                own += kCostOfDeadCentre;
            next_[position] = best + own - least;
        }
        const int left = int(cheapest - costs.begin());
        costs.swap(next_);
        return left;
    }

private:
    static constexpr float kTilt = TableAngles::kTiltStep, kTurn = TableAngles::kTurnStep, kBoth = kTurn + kTilt / 2;
    static constexpr std::array<float, 9> kCostsOfWays{kBoth, kTilt, kBoth, kTurn, 0, kTurn, kBoth, kTilt, kBoth};

    std::vector<int> allNeighbours() const {
        std::vector<int> all(9 * table_.directions().size());
        for (std::size_t i = 0; i < all.size(); ++i) all[i] = neighbour(int(i / 9), int(i % 9));
        return all;
    }

    const TableAngles& table_;
    std::vector<int> neighbours_ = allNeighbours();
    std::vector<float> next_;
};

}  // namespace

TableAngles::TableAngles(Machine machine, const RotaryLimits& limits)
    : machine_(machine), limits_(limits), wraps_(std::isinf(limits.leastTurn) && std::isinf(limits.mostTurn)) {
    constexpr double kSteepest = 96, kFurthest = 360;
    const auto stepsIn = [](double angle, double step) { return int(std::floor(angle / step + 1e-9)); };
    const int below = stepsIn(std::min(-limits.leastTilt, kSteepest), kTiltStep);
    const int left = wraps_ ? 0 : stepsIn(std::min(-limits.leastTurn, kFurthest), kTurnStep);
    first_ = {-below * kTiltStep, -left * kTurnStep};
    rows_ = below + stepsIn(std::min(limits.mostTilt, kSteepest), kTiltStep) + 1;
    columns_ = wraps_ ? stepsIn(360, kTurnStep) : left + stepsIn(std::min(limits.mostTurn, kFurthest), kTurnStep) + 1;
    if (limits.leastTilt == limits.mostTilt) std::tie(first_.x(), rows_) = std::pair(limits.mostTilt, 1);
    for (int i = 0; i < rows_ * columns_; ++i) directions_.emplace_back(Kinematics::toPart(rotaryOf(at(i))).col(2));
}

bool TableAngles::liesAmong(const Vec2& angles, const BitSet& positions) const {
    const Eigen::Array2d steps = (angles - first_).array() / Eigen::Array2d(kTiltStep, kTurnStep);
    for (const double row : {std::floor(steps.x()), std::ceil(steps.x())}) {
        for (double column : {std::floor(steps.y()), std::ceil(steps.y())}) {
            if (wraps_) column -= columns_ * std::floor(column / columns_);
            if (row < 0 || row >= rows_ || column < 0 || column >= columns_ ||
                !positions[std::size_t(row * columns_ + column)])
                return false;
        }
    }
    return true;
}

std::optional<Vec2> TableAngles::anglesNear(const Vec3& direction, const Vec2& near) const {
    const Vec3 rotary = Kinematics(machine_).anglesFor(direction);
    const double sign = near.x() < 0 ? -1 : 1;
    const Vec2 angles(sign * (rotary.x() + rotary.y()),
                      near.y() + std::remainder(rotary.z() + 90 * (1 - sign) - near.y(), 360));
    const bool within = angles.x() >= limits_.leastTilt && angles.x() <= limits_.mostTilt &&
                        angles.y() >= limits_.leastTurn && angles.y() <= limits_.mostTurn;
    const bool close = ((angles - near).array().abs() <= Eigen::Array2d(kTiltStep, kTurnStep)).all();
    return within && close ? std::optional(angles) : std::nullopt;
}

std::vector<ChosenAxis> chooseAxes(const TableAngles& table, std::span<const AxisChoices> places, const Vec2& before,
                                   const Context& context) {
    const std::size_t count = table.directions().size();
    AxisSearch search(table);
    for (std::size_t i = 0; i < count; ++i)
        search.costs[i] = float((table.unwound(table.at(int(i)), before) - before).cwiseAbs().maxCoeff() / 2);
    std::vector<std::uint8_t> ways(count * places.size());
    std::vector<int> jumpsFrom;
    for (std::size_t i = 0; i < places.size(); ++i) {
        context.checkpoint();
        jumpsFrom.push_back(search.advance(places[i], std::span(ways).subspan(i * count, count)));
    }
    std::vector<ChosenAxis> chosen(places.size());
    int position = int(std::ranges::min_element(search.costs) - search.costs.begin());
    for (std::size_t i = places.size(); i-- > 0;) {
        const std::uint8_t way = ways[i * count + position];
        chosen[i] = {position, way == AxisSearch::kByJump};
        position = chosen[i].jumps ? jumpsFrom[i] : search.neighbour(position, way);
    }
    return chosen;
}

}  // namespace burin
