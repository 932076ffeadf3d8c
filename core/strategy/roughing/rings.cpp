#include "core/strategy/roughing/rings.h"

#include "core/region/boolean.h"
#include "core/region/offset.h"
#include "core/toolpath/pass.h"
#include "core/toolpath/simplify.h"

namespace burin {
namespace {

Pass closedPass(const Loop& loop, double chordTolerance, double thinning) {
    Pass pass;
    for (const Vec2& point : flatten(loop, chordTolerance)) pass.push_back(withZ(point, 0));
    pass.push_back(Vec3(pass.front()));
    return simplified(pass, thinning);
}

/// Those loops that are more than a point.
std::vector<Pass> closedPasses(const Region& area, double chordTolerance, double thinning) {
    std::vector<Pass> passes;
    for (const Loop& loop : area.loops)
        if (Pass pass = closedPass(loop, chordTolerance, thinning); pass.size() > 2) passes.push_back(std::move(pass));
    return passes;
}

/// Goes from the nearest ring to `island` by the shortest way, round it, and back.
void addDetour(const Pass& island, std::vector<Ring*>& rings) {
    Pass* host = nullptr;
    PassPoint at;
    for (Ring* const ring : rings) {
        for (Pass& loop : ring->loops) {
            const PassPoint near = nearestOn(loop, xy(island[0]));
            if (host != nullptr && (near.point - island[0]).norm() >= (at.point - island[0]).norm()) continue;
            host = &loop;
            at = near;
        }
    }
    Pass detour{at.point};
    detour.insert(detour.end(), island.begin(), island.end());
    detour.push_back(at.point);
    host->insert(host->begin() + std::ptrdiff_t(at.move) + 1, detour.begin(), detour.end());
}

/// A crossing of the straight way with the border.
struct BorderCrossing {
    double along;
    std::size_t loop;
    PassPoint at;
    bool leaving;
};

std::vector<BorderCrossing> crossingsOf(const std::vector<Pass>& border, const Vec2& from, const Vec2& to) {
    std::vector<BorderCrossing> crossings;
    const Vec2 way = to - from;
    for (std::size_t loop = 0; loop < border.size(); ++loop) {
        const Pass& pass = border[loop];
        for (std::size_t i = 0; i + 1 < pass.size(); ++i) {
            const double before = cross(way, xy(pass[i]) - from);
            const double after = cross(way, xy(pass[i + 1]) - from);
            if ((before > 0) == (after > 0)) continue;
            const Vec3 point = pass[i] + (pass[i + 1] - pass[i]) * (before / (before - after));
            crossings.push_back({(xy(point) - from).dot(way) / way.norm(), loop, {i, point}, after > 0});
        }
    }
    std::ranges::stable_sort(crossings, {}, &BorderCrossing::along);
    return crossings;
}

/// The shorter way round a closed pass between two of its points.
Pass shorterWayRound(const Pass& loop, const PassPoint& from, const Vec3& to) {
    Pass forward = startingAt(loop, from);
    Pass backward(forward.rbegin(), forward.rend());
    forward = upTo(forward, nearestOn(forward, xy(to)));
    backward = upTo(backward, nearestOn(backward, xy(to)));
    return lengthOf(forward) <= lengthOf(backward) ? forward : backward;
}

}  // namespace

std::vector<Pass> borderOf(const Region& area, double tolerance) {
    return closedPasses(area, tolerance * 2 / 3, tolerance / 6);
}

Ring ringsOf(const Region& area, const RingSpacing& spacing, const Context& context) {
    const RegionOffsetter offsetter(area);
    const double chord = spacing.tolerance * 2 / 3;
    Ring root{borderOf(area, spacing.tolerance)};
    if (root.loops.empty()) return root;
    std::vector<Ring*> rings{&root};
    std::vector<Region> parts{area};
    for (double depth = 0; !rings.empty();) {
        const double step = depth == 0 && spacing.wallStep > 0 ? spacing.wallStep : spacing.stepover;
        const Region next = offsetter.at(-(depth + step), context);
        std::vector<std::vector<Region>> children(rings.size());
        Region kept;
        for (Region& part : components(next)) {
            Ring ring{closedPasses(part, chord, chord)};
            if (ring.loops.empty()) continue;
            const Vec2 point = part.loops[0][0].point;
            const auto parent = std::ranges::find_if(parts.begin(), parts.end() - 1,
                                                     [&](const Region& each) { return contains(each, point); });
            rings[parent - parts.begin()]->inner.push_back(std::move(ring));
            kept.loops.insert(kept.loops.end(), part.loops.begin(), part.loops.end());
            children[parent - parts.begin()].push_back(std::move(part));
        }
        if (step > spacing.reach) {
            const Region beyond = offsetter.at(-(depth + spacing.reach), context);
            const Region covered = offsetRegion(kept, spacing.reach, context);
            for (const Loop& loop : subtract(beyond, covered, chord).loops) {
                Pass island = closedPass(loop, chord, chord);
                std::ranges::reverse(island);  // It is cut from outside.
                addDetour(island, rings);
            }
        }

        std::vector<Ring*> below;
        parts.clear();
        for (std::size_t i = 0; i < rings.size(); ++i) {
            for (Ring& ring : rings[i]->inner) below.push_back(&ring);
            std::ranges::move(children[i], std::back_inserter(parts));
        }
        rings = std::move(below);
        depth += step;
    }
    return root;
}

Pass routeWithin(const std::vector<Pass>& border, const Vec2& from, const Vec2& to) {
    constexpr double kTouching = 1e-6;
    const double length = (to - from).norm();
    Pass route{withZ(from, 0)};
    if (length > kTouching) {
        // The area is connected, so the way comes back into it through the loop by which it left.
        const std::vector<BorderCrossing> crossings = crossingsOf(border, from, to);
        for (std::size_t i = 0; i + 1 < crossings.size(); ++i) {
            const BorderCrossing& out = crossings[i];
            const BorderCrossing& in = crossings[i + 1];
            if (!out.leaving || in.along < kTouching || out.along > length - kTouching) continue;
            const Pass& loop = border[out.loop];
            const Pass round = shorterWayRound(loop, out.along > 0 ? out.at : nearestOn(loop, from),
                                               in.along < length ? in.at.point : withZ(to, 0));
            route.insert(route.end(), round.begin(), round.end());
        }
    }
    route.push_back(withZ(to, 0));
    return route;
}

}  // namespace burin
