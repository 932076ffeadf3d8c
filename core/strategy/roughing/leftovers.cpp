#include "core/strategy/roughing/leftovers.h"

#include <fmt/format.h>
#include <algorithm>

#include "core/base/number.h"
#include "core/region/boolean.h"
#include "core/region/offset.h"
#include "core/strategy/roughing/entry.h"

namespace burin {
namespace {

constexpr std::size_t kMostLeftoversNamed = 8;

/// In radii: the thinnest stock that counts, how far a corner's walls may bend away from straight, and how far from
/// the cutter's axis the longest fillet ends.
constexpr double kThinnestLeftover = 0.05, kBendOfWalls = 0.3, kLongestFillet = 3;

/// For each corner of `centres`, the kite between the cutter there and the straight walls that would stop it so.
Region filletsRound(const Region& centres, double radius) {
    const double reach = radius * (1 + kBendOfWalls);
    std::vector<Polyline2> kites;
    for (const Polyline2& loop : flatten(centres, radius / 2000)) {
        for (std::size_t i = 0; i < loop.size(); ++i) {
            const Vec2& corner = loop[i];
            const Vec2 before = -leftOf(corner - loop[(i + loop.size() - 1) % loop.size()]).normalized();
            const Vec2 after = -leftOf(loop[(i + 1) % loop.size()] - corner).normalized();
            if (cross(before, after) <= 0 || before.dot(after) > std::cos(radians(15))) continue;
            const double length = std::min(reach / ((before + after).norm() / 2), kLongestFillet * reach);
            kites.push_back({corner, corner + before * reach, corner + (before + after).normalized() * length,
                             corner + after * reach});
        }
    }
    return fillLoops(kites, FillRule::NonZero);
}

/// What stays of `floor` after a cutter has been all over `visited`, which is part of `centres`.
struct Leftover {
    Leftover(const Region& floor, const Region& centres, const Region& visited, double radius, const Context& context) {
        const double chords = radius / 500;
        all = subtract(floor, offsetRegion(visited, radius * (1 + kThinnestLeftover), context), chords);
        if (!all.empty()) beyondFillets = subtract(all, filletsRound(centres, radius), chords);
    }

    Region all, beyondFillets;
};

/// The parts of `centres` that have room for a ramp or a helix.
Region enterable(const Region& centres, double diameter) {
    Region kept;
    for (const Region& part : components(centres))
        if (bounds(part).sizes().maxCoeff() >= kShortestRamp * diameter)
            kept.loops.insert(kept.loops.end(), part.loops.begin(), part.loops.end());
    return kept;
}

/// Whether a cutter would take nearly all of `piece`, but for its own fillets.
bool clearsPiece(double diameter, const Region& floor, const Region& piece, const Context& context) {
    const double radius = diameter / 2;
    const Region centres = enterable(offsetRegion(floor, -radius * (1 - 1e-4), context), diameter);
    const Leftover left(piece, centres, centres, radius, context);
    return area(left.beyondFillets) < area(piece) / 20;
}

/// The widest cutter up to `diameter` that clears `piece`, in round steps; 0 when not even the finest does.
double widestCutterFor(const Region& piece, const Region& floor, double diameter, const Context& context) {
    const double step = diameter < 2 ? 0.01 : 0.1;
    const Box2 box = bounds(piece);
    const Region around{{rectangleLoop(Box2(box.min().array() - 3 * diameter, box.max().array() + 3 * diameter))}};
    const Region near = intersect(floor, around, step / 1000);
    if (clearsPiece(diameter, near, piece, context)) return diameter;
    int fits = 0;
    for (int tooWide = int(std::ceil(diameter / step - 1e-6)); tooWide - fits > 1;) {
        const int middle = (fits + tooWide) / 2;
        if (clearsPiece(middle * step, near, piece, context))
            fits = middle;
        else
            tooWide = middle;
    }
    return fits * step;
}

std::string describePiece(const Region& piece, double widest, double diameter) {
    const Box2 box = bounds(piece);
    const Vec2 at = contains(piece, box.center()) ? Vec2(box.center())
                                                  : roomNear(piece, piece.loops[0][0].point, diameter / 2).centre;
    const std::string what =
        fmt::format("{} × {} mm at X{} Y{}", formatNumber(box.sizes().x(), 1), formatNumber(box.sizes().y(), 1),
                    formatNumber(at.x(), 1), formatNumber(at.y(), 1));
    if (widest == diameter)
        return fmt::format(
            "Left standing: {}. The cutter would fit, but the part, a fixture or the holder is in its way.", what);
    return fmt::format("Too small for this tool to enter, and left standing: {}. {}", what,
                       widest > 0 ? fmt::format("A cutter of Ø{} or less would reach it.", formatNumber(widest, 2))
                                  : "It is too fine to mill.");
}

}  // namespace

std::vector<std::string> leftoverWarnings(const Machining& machining, const Region& pocket, const Region& visited,
                                          const Context& context) {
    const double diameter = machining.tool.diameter, radius = diameter / 2, chords = radius / 500;
    const Region floor = machining.allowance > 0 ? offsetRegion(pocket, -machining.allowance, context) : pocket;
    const Region centres = enterable(offsetRegion(floor, machining.pathTolerance() / 6 - radius, context), diameter);
    const Region asked = machining.boundary ? intersect(floor, *machining.boundary, chords) : floor;
    const Leftover left(asked, centres, visited, radius, context);
    if (left.beyondFillets.empty()) return {};

    std::vector<std::pair<double, Region>> pieces;
    for (Region& piece : components(left.all)) {
        context.checkpoint();
        const Box2 box = bounds(piece);
        Region inBox;
        for (const Loop& loop : left.beyondFillets.loops)
            if (box.intersects(bounds(loop))) inBox.loops.push_back(loop);
        const double beyond = inBox.empty() ? 0 : area(intersect(piece, inBox, chords));
        if (beyond > std::min(square(radius / 10), area(piece) / 2)) pieces.emplace_back(area(piece), std::move(piece));
    }
    std::ranges::stable_sort(pieces, std::greater(), &std::pair<double, Region>::first);

    std::vector<std::string> warnings;
    double unnamed = 0;
    for (const auto& [size, piece] : pieces) {
        if (warnings.size() < kMostLeftoversNamed)
            warnings.push_back(describePiece(piece, widestCutterFor(piece, floor, diameter, context), diameter));
        else
            unnamed += size;
    }
    if (pieces.size() > kMostLeftoversNamed)
        warnings.push_back(fmt::format("Smaller pieces are left standing too: {}, of {} mm² in all.",
                                       pieces.size() - kMostLeftoversNamed, formatNumber(unnamed, 1)));
    return warnings;
}

}  // namespace burin
