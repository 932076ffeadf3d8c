#include "core/strategy/adaptive/necks.h"

#include "core/toolpath/pass.h"

namespace burin {

Necks::Necks(const LevelMap& map, std::span<const Pass> border, double skin) : map_(map), skin_(skin) {
    for (const Pass& pass : border) {
        std::vector<Station>& loop = loops_.emplace_back();
        for (const Vec3& point : subdivided(pass, map.radius() / 8)) loop.push_back({xy(point)});
        loop.pop_back();
    }
}

bool Necks::isBuried(const Station& station) const {
    return !station.given && map_.roomAt(station.at) > -map_.cell() / 2 && !map_.isClear(station.at, skin_);
}

bool Necks::hasRoomBeside(const Vec2& from, const Vec2& to) const {
    return map_.roomAt(to + leftOf(to - from).normalized() * map_.radius() / 2) > 0.45 * map_.radius();
}

std::optional<Polyline2> Necks::next(const Vec2& near) {
    std::vector<Station>* best = nullptr;
    std::size_t first = 0;
    for (std::vector<Station>& loop : loops_) {
        for (std::size_t i = 0; i < loop.size(); ++i) {
            if (best != nullptr && (loop[i].at - near).squaredNorm() >= ((*best)[first].at - near).squaredNorm())
                continue;
            if (isBuried(loop[(i + 1) % loop.size()]) && map_.roomAt(loop[i].at) > -map_.cell() / 2 &&
                map_.isClear(loop[i].at, skin_))
                std::tie(best, first) = std::pair(&loop, i);
        }
    }
    if (best == nullptr) return std::nullopt;
    Polyline2 way{(*best)[first].at};
    double roomy = 0;
    for (std::size_t i = first + 1; roomy < map_.radius(); ++i) {
        Station& station = (*best)[i % best->size()];
        if (!isBuried(station)) break;
        station.given = true;
        roomy = hasRoomBeside(way.back(), station.at) ? roomy + (station.at - way.back()).norm() : 0;
        way.push_back(station.at);
    }
    return way;
}

}  // namespace burin
