#include "core/strategy/finishing/side_passes.h"

#include "core/base/point_index.h"
#include "core/toolpath/pass.h"

namespace burin {

std::vector<Pass> passesBy(const std::vector<Pass>& contours, std::span<const Vec2> places, double spacing,
                           double bridge, bool climb) {
    std::vector<Vec3> points;
    points.reserve(places.size());
    for (const Vec2& place : places) points.push_back(withZ(place, 0));
    const PointIndex index(points, 1.5 * spacing);
    std::vector<Pass> passes =
        Wanted{[&](const Vec3& at) { return index.anyNear(withZ(xy(at), 0)); }, spacing, bridge}.of(contours);
    for (Pass& pass : passes)
        if (climb) std::ranges::reverse(pass);
    return passes;
}

Pass takeNearest(std::vector<Pass>& passes, const Vec2& from) {
    const auto next = std::ranges::min_element(passes, {}, [&](const Pass& pass) {
        return (xy(isClosed(pass) ? nearestOn(pass, from).point : pass[0]) - from).norm();
    });
    Pass pass = std::move(*next);
    passes.erase(next);
    if (!isClosed(pass)) return pass;
    PassPoint start{0, pass[0]};
    double best = -kInfinity;
    for (std::size_t i = 0; i + 1 < pass.size(); ++i) {
        const Vec3 middle = (pass[i] + pass[i + 1]) / 2;
        const double merit = std::min((pass[i + 1] - pass[i]).norm(), 10.0) - (xy(middle) - from).norm() / 100;
        if (merit > best) std::tie(best, start) = std::pair(merit, PassPoint{i, middle});
    }
    return startingAt(pass, start);
}

void cutAlong(PathBuilder& builder, const Pass& pass, bool climb) {
    constexpr double kOverlap = 0.5;
    const FreeSide side = climb ? FreeSide::Left : FreeSide::Right;
    builder.enter(pass, side);
    builder.add(pass, MoveKind::Cut);
    if (isClosed(pass)) builder.add(upTo(pass, pointAt(pass, kOverlap)), MoveKind::Cut);
    builder.endPass(side);
}

Pass raisedTo(Pass pass, double level) {
    for (Vec3& point : pass) point.z() = std::max(point.z(), level);
    return pass;
}

}  // namespace burin
