#include "core/strategy/holes/hole_place.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/number.h"

namespace burin {

/// Nearest first, and then any stretch is turned round while that shortens the way.
std::vector<HolePlace> inShortOrder(std::vector<HolePlace> holes, const Vec2& start) {
    constexpr int kMostRounds = 20;
    Vec2 here = start;
    for (auto next = holes.begin(); next != holes.end(); here = next++->at)
        std::iter_swap(next, std::ranges::min_element(next, holes.end(), {}, [&](const HolePlace& hole) {
                           return (hole.at - here).squaredNorm();
                       }));
    const auto gap = [&](std::size_t a, std::size_t b) {
        return b < holes.size() ? (holes[a].at - holes[b].at).norm() : 0;
    };
    bool shorter = true;
    for (int round = 0; shorter && round < kMostRounds; ++round) {
        shorter = false;
        for (std::size_t first = 1; first < holes.size(); ++first) {
            for (std::size_t last = first + 1; last < holes.size(); ++last) {
                if (gap(first - 1, last) + gap(first, last + 1) > gap(first - 1, first) + gap(last, last + 1) - 1e-6)
                    continue;
                std::reverse(holes.begin() + std::ptrdiff_t(first), holes.begin() + std::ptrdiff_t(last) + 1);
                shorter = true;
            }
        }
    }
    return holes;
}

std::string aboutHoles(const std::vector<Vec2>& places, std::string_view what) {
    const std::string place = fmt::format("X{} Y{}", formatNumber(places[0].x(), 2), formatNumber(places[0].y(), 2));
    return places.size() == 1 ? fmt::format("In the hole at {}, {}.", place, what)
                              : fmt::format("In {} holes, the first at {}, {}.", places.size(), place, what);
}

}  // namespace burin
