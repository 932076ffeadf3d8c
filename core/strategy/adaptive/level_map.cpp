#include "core/strategy/adaptive/level_map.h"

namespace burin {
namespace {

constexpr double kMostNodes = 16e6;
constexpr double kFar = 1e6;

double cellFor(const Box2& area, const LevelCut& cut) {
    return std::max(std::min(cut.radius / 10, cut.width / 3.5),
                    std::sqrt((area.sizes().array() + 2 * cut.radius).prod() / kMostNodes));
}

DistanceGrid gridRound(const Region& area, const LevelCut& cut) {
    const Box2 box = bounds(area);
    const double cell = cellFor(box, cut), margin = cut.radius + 4 * cell;
    return {Box2(box.min().array() - margin, box.max().array() + margin), cell, kFar};
}

template <int Count>
std::array<Vec2, Count> pointsOnCircle() {
    std::array<Vec2, Count> points;
    for (int i = 0; i < Count; ++i) points[i] = Vec2(std::cos(2 * kPi * i / Count), std::sin(2 * kPi * i / Count));
    return points;
}

}  // namespace

LevelMap::LevelMap(const Region& area, const StockField& stock, const LevelCut& cut)
    : cut_(cut), room_(gridRound(area, cut)), fromCuts_(room_) {
    measureRoom(area);
    readStock(stock);
}

/// Exact as far from the border as a turn or the cutter reaches.
void LevelMap::measureRoom(const Region& area) {
    const std::vector<Polyline2> loops = flatten(area, 0.003);
    for (const Polyline2& loop : loops) {
        for (std::size_t i = 0; i < loop.size(); ++i) {
            const Vec2 &from = loop[i], way = loop[(i + 1) % loop.size()] - from;
            const int pieces = int(way.norm() / (2 * cut_.radius)) + 1;
            for (int piece = 0; piece < pieces; ++piece)
                room_.lower(from + way * piece / pieces, from + way * (piece + 1) / pieces, cut_.radius + 2 * cell());
        }
    }
    room_.spread();
    room_.negateOutside(loops);
}

/// The distances rise to a ridge between two cuts. Where the slopes on both sides meet above the radius, stock stands.
bool LevelMap::revealFins() {
    const double doubt = cut_.radius / 80 + 0.02;  // Smoothing moves a pass by this much.
    std::vector<Eigen::Array2i> fins;
    for (int y = 1; y + 2 < room_.rows(); ++y) {
        for (int x = 1; x + 2 < room_.columns(); ++x) {
            const double own = fromCuts_.node(x, y);
            if (own > cut_.radius || own < cut_.radius - cell() || room_.node(x, y) < cut_.radius * -0.8) continue;
            // The peak between three cuts may lie off the rows and the columns.
            const std::array around{fromCuts_.node(x - 1, y), fromCuts_.node(x + 1, y), fromCuts_.node(x, y - 1),
                                    fromCuts_.node(x, y + 1)};
            if (own >= std::ranges::max(around) && own > std::ranges::min(around) + cell() / 4 &&
                own + 0.6 * cell() > cut_.radius - doubt)
                fins.emplace_back(x, y);
            for (const auto& [u, v] : {std::pair(1, 0), {0, 1}}) {
                const double next = fromCuts_.node(x + u, y + v);
                const double rise = own - fromCuts_.node(x - u, y - v),
                             fall = next - fromCuts_.node(x + 2 * u, y + 2 * v);
                if (next > cut_.radius || std::min(rise, fall) < cell() / 3) continue;
                const double share = std::clamp((next - own + fall) / (rise + fall), 0.0, 1.0);
                if (own + share * rise > cut_.radius - doubt) fins.insert(fins.end(), {{x, y}, {x + u, y + v}});
            }
        }
    }
    for (const Eigen::Array2i& node : fins) fromCuts_.node(node.x(), node.y()) = float(cut_.radius + cell());
    return !fins.empty();
}

/// A stock's cell is all there or not at all. Its share of the places round a node gives a smooth edge instead.
void LevelMap::readStock(const StockField& stock) {
    const double spread = std::max(cell(), stock.cell());
    Eigen::ArrayXXf standing(room_.columns(), room_.rows());
    std::vector<Vec2> tooHigh;
    for (int y = 0; y < room_.rows(); ++y) {
        for (int x = 0; x < room_.columns(); ++x) {
            const Vec2 place = room_.placeOf(x, y);
            const double height = stock.heightAt(place);

            standing(x, y) = height > cut_.above ? 1 : 0;
            if (standing(x, y) == 0) continue;
            // The area keeps the cutter off the walls themselves, whose cells reach a little into its sweep.
            if (height > cut_.tooHigh && room_.node(x, y) > 0.75 * stock.cell() - cut_.radius)
                tooHigh.push_back(place);
            else if (height <= cut_.tooHigh && room_.node(x, y) > -cut_.radius)
                work_.extend(place);
        }
    }
    const Eigen::Index inner = standing.rows() - 2, tall = standing.cols() - 2;
    for (int round = 0; round < std::min(4.0, square(spread / cell())); ++round) {
        standing.middleRows(1, inner) =
            ((standing.topRows(inner) + 2 * standing.middleRows(1, inner) + standing.bottomRows(inner)) / 4).eval();
        standing.middleCols(1, tall) =
            ((standing.leftCols(tall) + 2 * standing.middleCols(1, tall) + standing.rightCols(tall)) / 4).eval();
    }
    // The bias keeps a fin of one cell in sight, and covers what may stand between two cells.
    for (int y = 0; y < room_.rows(); ++y)
        for (int x = 0; x < room_.columns(); ++x)
            fromCuts_.node(x, y) = float(cut_.radius + 3 * spread * (standing(x, y) - 0.4));
    for (const Vec2& place : tooHigh) room_.lower(place, place, 2 * cut_.radius, -cut_.radius - spread);
}

LevelMap::Front LevelMap::frontAt(const Vec2& axis, const Vec2& heading) const {
    // Evenly across the way. The very sides are left out, since they run along the cutter's own trail.
    constexpr int kStrips = 28;
    constexpr double kSide = 0.985;
    static const std::array<Vec2, kStrips + 1> front = [] {
        std::array<Vec2, kStrips + 1> points;
        for (int i = 0; i <= kStrips; ++i) {
            const double aside = kSide * (2.0 * i / kStrips - 1);
            points[i] = Vec2(std::sqrt(1 - square(aside)), aside);
        }
        return points;
    }();
    const Vec2 ahead = heading * cut_.radius, left = leftOf(ahead);
    double strips = 0, before = 0, onTheRight = 0;
    const int lastOnTheRight = int(cut_.width / (2 * cut_.radius) * kStrips) + 1;
    for (int i = 0; i <= kStrips; ++i) {
        const Vec2 place = axis + ahead * front[i].x() + left * front[i].y();
        double depth = fromCuts_.at(place) - cut_.radius;
        if (std::abs(depth) < 0.7 * cell()) depth = fromCuts_.withRidgesAt(place) - cut_.radius;
        if (i > 0 && std::max(depth, before) > 0)
            strips += std::min(1.0, std::max(depth, before) / std::abs(depth - before));
        if (i % kStrips == 0 && depth > 0) strips += (1 - kSide) * kStrips / 2;
        before = depth;
        if (i == lastOnTheRight) onTheRight = strips;
    }
    const double strip = 2 * kSide * cut_.radius / kStrips;
    return {strips * strip, (strips - onTheRight) * strip};
}

bool LevelMap::isClear(const Vec2& axis, double skin) const {
    static const auto rim = pointsOnCircle<36>();
    return !hasStockAt(axis) &&
           std::ranges::none_of(rim, [&](const Vec2& way) { return hasStockAt(axis + way * (cut_.radius - skin)); });
}

std::vector<Vec2> LevelMap::stockEdge(double skin) const {
    std::vector<Vec2> places;
    for (int y = 1; y + 1 < room_.rows(); ++y)
        for (int x = 1; x + 1 < room_.columns(); ++x)
            if (fromCuts_.node(x, y) > cut_.radius && room_.node(x, y) > skin - cut_.radius &&
                std::min({fromCuts_.node(x - 1, y), fromCuts_.node(x + 1, y), fromCuts_.node(x, y - 1),
                          fromCuts_.node(x, y + 1)}) <= cut_.radius)
                places.push_back(room_.placeOf(x, y));
    return places;
}

Vec2 LevelMap::outOfStock(const Vec2& place) const {
    static const auto rim = pointsOnCircle<36>();
    return std::ranges::min(rim, {}, [&](const Vec2& way) { return fromCuts_.at(place + way * 1.5 * cell()); });
}

}  // namespace burin
