#include "core/strategy/adaptive/smoothing.h"

namespace burin {
namespace {

constexpr double kLooseFit = 0.012, kFlattestArc = 500;

Polyline2 withCornersCut(const Polyline2& points) {
    Polyline2 finer{points.front()};
    for (std::size_t i = 1; i < points.size(); ++i) {
        const Vec2 quarter = (points[i] - points[i - 1]) / 4;
        if (i > 1) finer.push_back(points[i - 1] + quarter);
        finer.push_back(i + 1 < points.size() ? Vec2(points[i] - quarter) : points[i]);
    }
    return finer;
}

/// One move for so many from the first: through their middle point, and of less than half a turn.
std::optional<Move> oneMoveFor(const Toolpath& path, std::size_t first, std::size_t count) {
    const auto at = [&](std::size_t i) -> Vec2 { return xy(path.from(first + i) - path.from(first)); };
    const Vec2 middle = at(count / 2), end = at(count);
    const double turn = cross(middle, end);
    const Vec2 centre = (leftOf(middle) * end.squaredNorm() - leftOf(end) * middle.squaredNorm()) / (2 * turn);
    const bool straight = !(centre.norm() < kFlattestArc);
    for (std::size_t i = 1; i <= count; ++i) {
        const Vec2 point = (at(i - 1) + at(i)) / 2;
        const double stray = straight ? distanceToSegment<Vec2>(point, Vec2::Zero(), end)
                                      : std::abs((point - centre).norm() - centre.norm());
        if (stray > kLooseFit || (at(i) - at(i - 1)).dot(end) <= 0) return std::nullopt;
    }
    Move move = path.moves[first + count - 1];
    if (!straight) {
        move.curve = turn > 0 ? Curve::Anticlockwise : Curve::Clockwise;
        move.centre = path.from(first) + withZ(centre, 0);
    }
    return move;
}

}  // namespace

Polyline2 rounded(const Polyline2& points) { return withCornersCut(withCornersCut(points)); }

std::vector<Move> asArcs(const Toolpath& path) {
    std::vector<Move> moves;
    for (std::size_t first = 0; first < path.moves.size();) {
        Move best = path.moves[first];
        std::size_t fits = 1, fails = path.moves.size() - first + 1;
        for (bool growing = true; fails - fits > 1;) {
            const std::size_t count =
                growing ? std::min(std::max<std::size_t>(4, 2 * fits), fails - 1) : (fits + fails) / 2;
            const std::optional<Move> move = oneMoveFor(path, first, count);
            growing = growing && move;
            (move ? fits : fails) = count;
            best = move.value_or(best);
        }
        moves.push_back(best);
        first += fits;
    }
    return moves;
}

}  // namespace burin
