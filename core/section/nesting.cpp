#include "core/section/nesting.h"

#include <algorithm>
#include <optional>

namespace burin {
namespace {

struct MeasuredLoop {
    SliceLoop* loop = nullptr;
    double area = 0;
    Box2 box;
};

bool windsAround(std::span<const Vec2> loop, const Vec2& point) {
    bool inside = false;
    const Vec2* a = &loop.back();
    for (const Vec2& b : loop) {
        if ((a->y() > point.y()) != (b.y() > point.y()) && (cross(b - *a, point - *a) > 0) == (b.y() > a->y()))
            inside = !inside;
        a = &b;
    }
    return inside;
}

/// Just inside a clockwise loop, since its own points may lie on a neighbour.
Vec2 probeOf(std::span<const Vec2> island) {
    std::size_t longest = 1;
    const auto side = [&](std::size_t i) { return Vec2(island[i] - island[i - 1]); };
    for (std::size_t i = 2; i < island.size(); ++i)
        if (side(i).squaredNorm() > side(longest).squaredNorm()) longest = i;
    return island[longest] - side(longest) / 2 - leftOf(side(longest)) * 1e-7;
}

/// `outers` are sorted largest first. The last that could hold the island needs no test, which spares the longest.
std::optional<std::size_t> outerOf(const MeasuredLoop& island, std::span<const MeasuredLoop> outers) {
    const Vec2 probe = probeOf(island.loop->points);
    std::vector<std::size_t> candidates;
    for (std::size_t i = 0; i < outers.size() && outers[i].area >= -island.area * (1 - 1e-9); ++i)
        if (outers[i].box.contains(probe)) candidates.push_back(i);
    if (candidates.empty()) return std::nullopt;
    while (candidates.size() > 1 && !windsAround(outers[candidates.back()].loop->points, probe)) candidates.pop_back();
    return candidates.back();
}

}  // namespace

double enclosedArea(std::span<const Vec2> loop) {
    double twice = 0;
    for (std::size_t i = 2; i < loop.size(); ++i) twice += cross(loop[i - 1] - loop[0], loop[i] - loop[0]);
    return twice / 2;
}

std::vector<SliceRegion> nestSliceLoops(std::vector<SliceLoop> loops, const Context& context) {
    constexpr double kNoArea = 1e-12;  // As a share of the square of the loop's size.
    std::vector<MeasuredLoop> outers, islands;
    for (SliceLoop& loop : loops) {
        MeasuredLoop measured{&loop, enclosedArea(loop.points)};
        for (const Vec2& point : loop.points) measured.box.extend(point);
        const double least = kNoArea * measured.box.sizes().squaredNorm();
        if (measured.area > least) outers.push_back(measured);
        if (measured.area < -least) islands.push_back(measured);
    }
    std::ranges::stable_sort(outers, std::greater(), &MeasuredLoop::area);

    std::vector<SliceRegion> regions(outers.size());
    for (const MeasuredLoop& island : islands) {
        context.checkpoint();
        if (const std::optional<std::size_t> outer = outerOf(island, outers)) {
            regions[*outer].islands.push_back(std::move(*island.loop));
            regions[*outer].area += island.area;
        } else {  // Only a broken mesh has a hole in nothing; it still marks where surface is.
            std::ranges::reverse(island.loop->points);
            regions.push_back({.outer = std::move(*island.loop), .area = -island.area});
        }
    }
    for (std::size_t i = 0; i < outers.size(); ++i) {
        regions[i].outer = std::move(*outers[i].loop);
        regions[i].area += outers[i].area;
        if (std::abs(regions[i].area) <= kNoArea * outers[i].box.sizes().squaredNorm()) regions[i].area = 0;
    }
    std::erase_if(regions, [](const SliceRegion& region) { return region.area == 0; });
    std::ranges::stable_sort(regions, std::greater(), &SliceRegion::area);
    return regions;
}

}  // namespace burin
