#include "core/strategy/finishing/finish_linker.h"

#include "core/toolpath/pass.h"

namespace burin {

FinishLinker::FinishLinker(const Machining& machining, double slack)
    : machining_(machining),
      slack_(slack),
      builder_(machining.builder()),
      shrunk_(machining.probe().grown(-machining.pathTolerance())),
      draper_(machining.probe(), machining.pathTolerance()) {}

std::vector<Pass> FinishLinker::overloaded(const Pass& pass) const {
    if (machining_.stock == nullptr || machining_.linking.deepestCut == 0) return {};
    const double diameter = machining_.tool.diameter;
    return stretchesOf(pass, diameter / 10, diameter,
                       [&](const Vec3& at, const Vec2&) { return builder_.overloadedAt(at); });
}

/// What is clear of the part is clear above it too, so the steps are the pass itself, raised.
void FinishLinker::makeRoomFor(const Pass& pass, FreeSide side) {
    for (const Pass& stretch : overloaded(pass)) {
        const double step = machining_.linking.deepestCut / 3;
        const auto raised = [&](int steps) {
            Pass copy = stretch;
            for (Vec3& point : copy) point.z() += steps * step;
            return copy;
        };
        int steps = 1;
        while (!overloaded(raised(steps)).empty()) ++steps;
        for (; steps > 0; --steps) {
            Pass next = raised(steps);
            const bool back = builder_.started() && gapTo(next.back()) < gapTo(next.front());
            if (back) std::ranges::reverse(next);
            join(next, back ? mirrored(side) : side, true);
        }
    }
}

void FinishLinker::cut(const Pass& pass, FreeSide side, bool mayStayDown) {
    makeRoomFor(pass, side);
    join(pass, side, mayStayDown);
}

void FinishLinker::join(const Pass& pass, FreeSide side, bool mayStayDown) {
    if (!mayStayDown || !builder_.started() || !stayDown(pass.front())) builder_.enter(pass, side);
    builder_.add(pass, MoveKind::Cut);
    builder_.endPass(side);
}

void FinishLinker::cutFromNearest(Pass pass, FreeSide side) {
    if (builder_.started() && isClosed(pass)) {
        pass = startingAt(pass, nearestOn(pass, xy(builder_.position())));
    } else if (builder_.started() && gapTo(pass.back()) < gapTo(pass.front())) {
        std::ranges::reverse(pass);
        side = mirrored(side);
    }
    cut(pass, side);
}

void FinishLinker::cutNearestFirst(std::vector<Pass> passes, const Context& context) {
    for (const std::size_t total = passes.size(); !passes.empty();) {
        context.report(1 - double(passes.size()) / double(total));
        const auto next = std::ranges::min_element(
            passes, {}, [&](const Pass& pass) { return std::min(gapTo(pass.front()), gapTo(pass.back())); });
        cutFromNearest(std::move(*next), FreeSide::Above);
        std::swap(*next, passes.back());
        passes.pop_back();
    }
}

/// A link is worth its length up to about what leads and a plunge would cost.
bool FinishLinker::stayDown(const Vec3& target) {
    const Vec3 here = builder_.position();
    const double diameter = machining_.tool.diameter;
    const double longest = 1.5 * diameter + slack_ + 2 * machining_.linking.clearance;
    if (xy(target - here).norm() > longest || here.z() - target.z() > longest ||
        !keepsToBoundary(machining_, xy(here), xy(target), slack_))
        return false;

    Pass link{here, target};
    const double lift = shrunk_.lift(here, target, 0);
    if (lift > 0) {
        const Vec3 corner = here.z() > target.z() ? withZ(xy(target), here.z()) : withZ(xy(here), target.z());
        const Vec3 up(0, 0, lift);
        if (lift < slack_ / 2)
            link = {here, here + up, target + up, target};
        else if (clear(here, corner) && clear(corner, target))
            link = {here, corner, target};
        else
            link = draper_.over(xy(here), xy(target), std::min(here.z(), target.z()));
        link.push_back(target);
    }
    if (lengthOf(link) > longest || !overloaded(link).empty()) return false;
    builder_.add(link, MoveKind::Link);
    return true;
}

}  // namespace burin
