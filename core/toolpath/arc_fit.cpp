#include "core/toolpath/arc_fit.h"

#include <optional>

namespace burin {
namespace {

constexpr std::size_t kFewestMoves = 3;
constexpr double kLargestRadius = 1000;

class ArcFitter {
public:
    ArcFitter(const Toolpath& path, double tolerance) : path_(path), tolerance_(tolerance) {}

    /// The longest arc found for the moves from `first` on and before `end`, and how many it replaces.
    std::pair<Move, std::size_t> longestFrom(std::size_t first, std::size_t end) const {
        std::pair<Move, std::size_t> best{path_.moves[first], 1};
        std::size_t tooMany = end - first + 1;
        bool growing = true;
        for (std::size_t count = kFewestMoves; count > best.second && count < tooMany;) {
            if (const std::optional<Move> arc = fit(first, count)) {
                best = {*arc, count};
            } else {
                if (best.second == 1) break;
                tooMany = count;
                growing = false;
            }
            count = growing ? std::min(2 * count, tooMany - 1) : (best.second + tooMany) / 2;
        }
        return best;
    }

private:
    std::optional<Plane> planeOf(std::size_t first, std::size_t count) const {
        const Move& lead = path_.moves[first];
        if (lead.kind == MoveKind::Rapid) return std::nullopt;
        Vec3 spread = Vec3::Zero();
        for (std::size_t i = first; i < first + count; ++i) {
            const Move& move = path_.moves[i];
            if (move.curve != Curve::Line || move.kind != lead.kind || move.feed != lead.feed) return std::nullopt;
            spread = spread.cwiseMax((move.to - path_.from(first)).cwiseAbs());
        }
        for (const Plane plane : {Plane::XY, Plane::ZX, Plane::YZ})
            if (spread[axesOf(plane).normal] < 1e-9) return plane;
        return std::nullopt;
    }

    std::optional<Move> fit(std::size_t first, std::size_t count) const {
        const std::optional<Plane> plane = planeOf(first, count);
        if (!plane) return std::nullopt;
        const auto at = [&](std::size_t i) { return inPlane(path_.from(first + i) - path_.from(first), *plane); };
        const Vec2 middle = at(count / 2);
        const Vec2 end = at(count);
        const double turn = cross(middle, end);
        if (turn == 0 || end.norm() < 20 * tolerance_) return std::nullopt;
        const Vec2 centre = (leftOf(middle) * end.squaredNorm() - leftOf(end) * middle.squaredNorm()) / (2 * turn);
        const double radius = centre.norm();
        const bool bulges = end.squaredNorm() > 8 * radius * tolerance_;
        if (radius > kLargestRadius || !bulges) return std::nullopt;

        for (std::size_t i = 0; i < count; ++i) {
            const Vec2 a = at(i);
            const Vec2 b = at(i + 1);
            const bool advances = cross(a - centre, b - centre) * turn > 0 && cross(-centre, b - centre) * turn > 0;
            if (!advances || (b - centre).norm() > radius + tolerance_ ||
                distanceToSegment(centre, a, b) < radius - tolerance_)
                return std::nullopt;
        }
        Move arc = path_.moves[first + count - 1];
        arc.curve = turn > 0 ? Curve::Anticlockwise : Curve::Clockwise;
        arc.plane = *plane;
        arc.centre = path_.from(first);
        arc.centre[axesOf(*plane).u] += centre.x();
        arc.centre[axesOf(*plane).v] += centre.y();
        return arc;
    }

    const Toolpath& path_;
    double tolerance_;
};

}  // namespace

Toolpath fitArcs(const Toolpath& path, double tolerance, const Context& context) {
    const ArcFitter fitter(path, tolerance);
    Toolpath fitted{.start = path.start, .startAxis = path.startAxis};
    fitted.moves.reserve(path.moves.size());
    std::size_t next = 0;
    const auto fitUpTo = [&](std::size_t end) {
        while (next < end) {
            context.checkpoint();
            const auto [move, count] = fitter.longestFrom(next, end);
            fitted.moves.push_back(move);
            next += count;
        }
    };
    for (const PathEvent& event : path.events) {
        fitUpTo(event.move);
        fitted.events.push_back({fitted.moves.size(), event.step});
    }
    fitUpTo(path.moves.size());
    return fitted;
}

}  // namespace burin
