#include "core/region/seams.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <vector>

#include "core/base/error.h"
#include "core/base/vec.h"

namespace burin::planar {
namespace {

using GridPoint = std::pair<ClipperLib::cInt, ClipperLib::cInt>;

struct GridEdge {
    GridPoint from;
    GridPoint to;

    auto operator<=>(const GridEdge&) const = default;
    Vec2 heading() const { return Vec2(to.first - from.first, to.second - from.second); }
};

/// The edges that are left when those on one line are summed.
std::vector<GridEdge> netEdges(const ClipperLib::Paths& paths) {
    __extension__ using Wide = __int128;
    struct Stop {
        GridPoint direction;  ///< In lowest terms, toward greater points. With `moment`, it names the line.
        Wide moment = 0;
        GridPoint point;
        int change = 0;  ///< In the number of edges that run along `direction`, less those that run against it.
    };
    std::vector<Stop> stops;
    for (const ClipperLib::Path& path : paths) {
        for (std::size_t i = 0; i < path.size(); ++i) {
            const ClipperLib::IntPoint& next = path[(i + 1) % path.size()];
            const GridPoint a(path[i].X, path[i].Y);
            const GridPoint b(next.X, next.Y);
            if (a == b) continue;
            const ClipperLib::cInt divisor = std::gcd(b.first - a.first, b.second - a.second) * (a < b ? 1 : -1);
            const GridPoint direction((b.first - a.first) / divisor, (b.second - a.second) / divisor);
            const Wide moment = Wide{direction.first} * a.second - Wide{direction.second} * a.first;
            stops.push_back({direction, moment, a, 1});
            stops.push_back({direction, moment, b, -1});
        }
    }
    std::ranges::sort(stops, [](const Stop& a, const Stop& b) {
        return std::tie(a.direction, a.moment, a.point) < std::tie(b.direction, b.moment, b.point);
    });
    std::vector<GridEdge> edges;
    int running = 0;
    for (std::size_t i = 0; i + 1 < stops.size(); ++i) {
        running += stops[i].change;
        const GridPoint& a = stops[i].point;
        const GridPoint& b = stops[i + 1].point;
        if (a != b) edges.insert(edges.end(), std::abs(running), running > 0 ? GridEdge{a, b} : GridEdge{b, a});
    }
    return edges;
}

}  // namespace

ClipperLib::Paths withoutSeams(const ClipperLib::Paths& paths) {
    std::vector<GridEdge> edges = netEdges(paths);
    std::ranges::sort(edges);
    std::vector<bool> used(edges.size(), false);
    ClipperLib::Paths result;
    for (std::size_t first = 0; first < edges.size(); ++first) {
        if (used[first]) continue;
        ClipperLib::Path& path = result.emplace_back();
        std::size_t at = first;
        do {
            used[at] = true;
            path.emplace_back(edges[at].from.first, edges[at].from.second);
            // The sharpest turn to the left stays with the same wedge of material.
            const Vec2 heading = edges[at].heading();
            const auto choices = std::ranges::equal_range(edges, edges[at].to, {}, &GridEdge::from);
            double sharpest = -kInfinity;
            for (const GridEdge& choice : choices) {
                const std::size_t index = &choice - edges.data();
                if (used[index] && index != first) continue;
                const double turn = choices.size() == 1
                                        ? 0
                                        : std::atan2(cross(heading, choice.heading()), heading.dot(choice.heading()));
                if (turn <= sharpest) continue;
                sharpest = turn;
                at = index;
            }
            ensure(sharpest > -kInfinity, "as many edges leave a point as reach it");
        } while (at != first);
    }
    return result;
}

}  // namespace burin::planar
