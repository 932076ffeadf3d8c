#include "core/strategy/contour/contour_path.h"

#include "core/region/boolean.h"
#include "core/region/offset.h"
#include "core/toolpath/pass.h"

namespace burin {
namespace {

Pass passThrough(const Polyline2& points, bool closed) {
    Pass pass;
    for (const Vec2& point : points) pass.push_back(withZ(point, 0));
    if (closed) pass.push_back(pass.front());
    return pass;
}

/// All that is within `radius` of the passes.
Region bandAlong(std::span<const Pass> passes, double radius, double tolerance) {
    std::vector<Polyline2> pieces;
    for (const Pass& pass : passes) {
        for (std::size_t i = 1; i < pass.size(); ++i) {
            const Vec2 from = xy(pass[i - 1]), to = xy(pass[i]), aside = leftOf(to - from).normalized() * radius;
            if (from != to)
                pieces.push_back(
                    flatten({{from - aside}, {to - aside, 1}, {to + aside}, {from + aside, 1}}, tolerance));
        }
    }
    return fillLoops(pieces, FillRule::NonZero);
}

/// The band's border runs anticlockwise, so with the chain on its left.
std::vector<Pass> beside(const Pass& chain, bool left, double radius, double tolerance) {
    const auto wanted = [&](const Vec3& at, const Vec2& way) {
        const PassPoint nearest = nearestOn(chain, xy(at));
        const bool pastAnEnd =
            (nearest.point - chain.front()).norm() < 1e-9 || (nearest.point - chain.back()).norm() < 1e-9;
        return !pastAnEnd && (way.dot(xy(chain[nearest.move + 1] - chain[nearest.move])) < 0) == left;
    };
    std::vector<Pass> passes;
    for (const Polyline2& loop : flatten(bandAlong({&chain, 1}, radius + tolerance, tolerance), tolerance))
        std::ranges::move(stretchesOf(passThrough(loop, true), radius / 10, 2 * radius, wanted),
                          std::back_inserter(passes));
    for (Pass& pass : passes) std::ranges::reverse(pass);
    return passes;
}

/// `loop` has the material on its right, so it turns left in an inner corner.
Pass relieved(const Pass& loop, const ContourShape& shape, std::vector<Region>& dents) {
    constexpr double kGentlest = 20, kSharpest = 135;
    Pass pass{loop[0]};
    for (std::size_t i = 1; i < loop.size(); ++i) {
        pass.push_back(loop[i]);
        const Vec2 in = xy(loop[i] - loop[i - 1]).normalized(),
                   out = xy(loop[i + 1 < loop.size() ? i + 1 : 1] - loop[i]).normalized();
        const double turn = std::atan2(cross(in, out), in.dot(out)), toCorner = shape.radius / std::cos(turn / 2);
        const Vec2 way = (in - out).normalized();
        if (turn < radians(kGentlest) || turn > radians(kSharpest) ||
            distanceToBorder(shape.region, xy(loop[i]) + way * toCorner) > 0.02)
            continue;
        const Vec3 deepest = loop[i] + withZ(way * (toCorner - shape.radius), 0);
        pass.insert(pass.end(), {deepest, loop[i]});
        dents.push_back(bandAlong(std::array{Pass{loop[i], deepest}}, shape.radius, 1e-4));
    }
    return pass;
}

}  // namespace

ContourPaths contourPaths(const ContourShape& shape, double tolerance, const Context& context) {
    const bool on = shape.side == ContourSide::On, outside = shape.side == ContourSide::Outside;
    // A hair less than the radius, so that a slot exactly as wide as the cutter is cut.
    Region centres =
        on ? shape.region : offsetRegion(shape.region, (outside ? 1 : -1) * (shape.radius - tolerance / 6), context);
    std::ranges::stable_sort(centres.loops, {}, [](const Loop& loop) { return std::abs(signedArea(loop)); });
    ContourPaths paths;
    for (const Polyline2& chain : shape.chains) {
        const Pass pass = passThrough(chain, false);
        std::ranges::move(on ? std::vector<Pass>{pass} : beside(pass, outside, shape.radius, tolerance / 2),
                          std::back_inserter(paths.passes));
    }
    std::vector<Region> removable{bandAlong(paths.passes, shape.radius, tolerance / 10)};
    for (const Loop& loop : centres.loops) {
        const Pass pass = passThrough(flatten(outside ? reversed(loop) : loop, tolerance / 2), true);
        paths.passes.push_back(shape.relief && !on ? relieved(pass, shape, removable) : pass);
        if (on) removable.push_back(bandAlong({&pass, 1}, shape.radius, tolerance / 10));
    }
    if (!on && !shape.region.empty())
        removable.push_back(
            outside ? subtract(offsetRegion(shape.region, 2 * shape.radius + 1, context), shape.region, tolerance / 10)
                    : shape.region);
    paths.removable = unite(removable, tolerance / 10);
    for (const Loop& loop : shape.region.loops) {
        const auto inside = [&](const Loop& centre) { return encloses(loop, centre[0].point); };
        if (!on && (signedArea(loop) > 0) != outside && std::ranges::none_of(centres.loops, inside)) ++paths.tooSmall;
    }
    return paths;
}

}  // namespace burin
