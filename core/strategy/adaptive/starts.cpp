#include "core/strategy/adaptive/starts.h"

#include <utility>
#include "core/region/offset.h"

namespace burin {

PassStarts::PassStarts(const LevelMap& map, const Region& area, double skin)
    : map_(map), skin_(skin), spacing_(map.radius() / 10) {
    for (const Polyline2& border : flatten(offsetRegion(area, -kSteeringMargin - 0.015), 0.003)) {
        std::vector<Station>& loop = loops_.emplace_back();
        double along = 0;
        for (std::size_t i = 0; i < border.size(); ++i) {
            const Vec2 way = border[(i + 1) % border.size()] - border[i];
            for (; along < way.norm(); along += spacing_)
                loop.push_back({{border[i] + way.normalized() * along, way.normalized()}});
            along -= way.norm();
        }
    }
    noteCut(bounds(area));
}

void PassStarts::noteCut(const Box2& box) {
    edgeIsStale_ = true;
    for (std::vector<Station>& loop : loops_)
        for (Station& station : loop)
            if (!station.clear && box.squaredExteriorDistance(station.course.at) < square(2 * map_.radius()))
                station.clear = map_.isClear(station.course.at, skin_);
}

/// It backs up to where the cutter is free, so that the pass comes into the stock gently. Less stock takes a finer
/// scale.
PassStarts::Start PassStarts::startBefore(std::vector<Station>& loop, std::size_t blocked) const {
    constexpr std::size_t kFurthestBack = 12;
    std::size_t back = 1, run = 1;
    const auto before = [&](std::size_t count) -> const Station& {
        return loop[(blocked + kFurthestBack * loop.size() - count) % loop.size()];
    };
    const auto isFree = [&](const Station& station) {
        return map_.widthAt(station.course.at, station.course.heading) < map_.width() / 8;
    };
    while (back < kFurthestBack && before(back + 1).clear && !isFree(before(back)) &&
           before(back + 1).course.heading.dot(loop[blocked].course.heading) > 0.5)
        ++back;
    while (run < loop.size() && run < 100 && !loop[(blocked + run) % loop.size()].clear) ++run;
    int scale = 0;
    while (scale + 1 < kSteeringScales && 1.5 * turningRadiusAt(map_, scale) > double(run) * spacing_) ++scale;
    return {before(back).course, std::min(kSteeringScales - 1, scale + loop[blocked].attempts),
            &loop[blocked].attempts};
}

std::optional<PassStarts::Start> PassStarts::onBorder(const Vec2& near) {
    std::pair<std::vector<Station>*, std::size_t> best{};
    double least = kInfinity;
    for (std::vector<Station>& loop : loops_) {
        for (std::size_t i = 0; i < loop.size(); ++i) {
            if (loop[i].clear || !loop[(i > 0 ? i : loop.size()) - 1].clear || loop[i].attempts >= kSteeringScales)
                continue;
            if (const double gap = (loop[i].course.at - near).squaredNorm(); gap < least) {
                least = gap;
                best = {&loop, i};
            }
        }
    }
    return best.first == nullptr ? std::nullopt : std::optional(startBefore(*best.first, best.second));
}

std::optional<Course> PassStarts::besideStock(const Vec2& edge) const {
    const Vec2 out = map_.outOfStock(edge);
    for (const double angle : {0.0, 0.4, -0.4, 0.8, -0.8, 1.3, -1.3, kPi}) {
        const Vec2 way = out * std::cos(angle) + leftOf(out) * std::sin(angle),
                   at = edge + way * (map_.radius() + 1.2 * map_.cell());
        if (map_.roomAt(at) > 2 * kSteeringMargin && map_.isClear(at, std::min(skin_, map_.cell()) / 2))
            return Course{at, -leftOf(way)};
    }
    return std::nullopt;
}

std::optional<PassStarts::Start> PassStarts::inTheOpen(const Vec2& near) {
    const auto dropNear = [&](const Vec2& place) {
        std::erase_if(edge_,
                      [&](const Vec2& each) { return (each - place).squaredNorm() < square(map_.radius() / 3); });
    };
    while (true) {
        std::erase_if(edge_, [&](const Vec2& place) { return !map_.hasStockAt(place); });
        if (edge_.empty() && !std::exchange(edgeIsStale_, false)) return std::nullopt;
        if (edge_.empty()) {
            edge_ = map_.stockEdge(skin_ + 2 * kSteeringMargin);
            std::erase_if(tried_, [&](const Vec2& place) { return !map_.hasStockAt(place); });
            std::ranges::for_each(tried_, dropNear);
            continue;
        }
        const Vec2 place = std::ranges::min(edge_, {}, [&](const Vec2& each) { return (each - near).squaredNorm(); });
        dropNear(place);
        if (const std::optional<Course> course = besideStock(place)) {
            tried_.push_back(place);
            return Start{*course, 0, &openAttempts_};
        }
    }
}

std::optional<Vec2> PassStarts::forHelix(double leastRoom) const {
    std::optional<Vec2> best;
    const Box2& area = map_.workArea();
    const double pitch = std::max(map_.cell(), std::min(map_.radius(), area.sizes().minCoeff()) / 4);
    const Eigen::Array2i counts = (area.sizes().array() / pitch).cast<int>() + 1;
    for (int i = 0; i < counts.prod(); ++i) {
        const Vec2 place =
            area.center().array() +
            (Eigen::Array2i(i % counts.x(), i / counts.x()).cast<double>() - (counts - 1).cast<double>() / 2) * pitch;
        if (map_.hasStockAt(place) && (!best || map_.roomAt(place) > map_.roomAt(*best))) best = place;
    }
    for (double step = map_.radius() / 4; best && step > map_.cell() / 8; step *= 0.7) {
        const Vec2 centre = *best;
        for (int way = 0; way < 8; ++way)
            if (const Vec2 place = centre + step * Vec2(std::cos(kPi / 4 * way), std::sin(kPi / 4 * way));
                map_.hasStockAt(place) && map_.roomAt(place) > map_.roomAt(*best))
                best = place;
    }
    return best && map_.roomAt(*best) >= leastRoom ? best : std::nullopt;
}

}  // namespace burin
