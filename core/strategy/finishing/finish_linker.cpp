#include "core/strategy/finishing/finish_linker.h"

#include "core/strategy/roughing/entry.h"
#include "core/toolpath/pass.h"

namespace burin {

namespace {

/// In degrees: the ramp into solid stock, and the one through what the pass beside has left.
constexpr double kRampInSolid = 3, kRampInSliver = 10;

/// The tool may go straight down through stock as thin as this.
constexpr double kSkinToPlunge = 0.04;

/// The share of the feed in a slot.
constexpr double kFeedInSlot = 0.5;

double extentOf(const Pass& pass) {
    Box2 extent;
    for (const Vec3& point : pass) extent.extend(xy(point));
    return extent.diagonal().norm();
}

}  // namespace

FinishLinker::FinishLinker(const Machining& machining, double slack)
    : machining_(machining),
      slack_(slack),
      builder_(machining.builder()),
      shrunk_(machining.probe().grown(-machining.pathTolerance())),
      draper_(machining.probe(), machining.pathTolerance()),
      gauge_(machining, slack) {}

bool FinishLinker::isSolidAt(const Vec3& tip) const {
    return gauge_.atAxis(tip) > std::clamp(slack_ / 2, kSkinToPlunge, std::max(kSkinToPlunge, gauge_.deepestSlot()));
}

bool FinishLinker::mayTouch(const Vec3& tip) const {
    return !isOverloadedAt(tip) && gauge_.atAxis(tip) <= machining_.tool.diameter / 10;
}

bool FinishLinker::isOverloadedAt(const Vec3& tip) const {
    return gauge_.slotDepth(tip) > gauge_.deepestSlot() || builder_.overloadedAt(tip);
}

std::vector<Pass> FinishLinker::overloaded(const Pass& pass) const {
    if (machining_.stock == nullptr || machining_.linking.deepestCut == 0) return {};
    const double diameter = machining_.tool.diameter;
    return stretchesOf(pass, diameter / 10, diameter, [&](const Vec3& at, const Vec2&) { return isOverloadedAt(at); });
}

/// What is clear of the part is clear above it too, so the steps are the pass itself, raised. False when somewhere
/// there was no room for them.
bool FinishLinker::stepDownTo(const Pass& pass, FreeSide side) {
    const double diameter = machining_.tool.diameter;
    bool done = true;
    for (const Pass& stretch : overloaded(pass)) {
        const Pass points = subdivided(stretch, diameter / 10);
        const bool slots = std::ranges::any_of(
            points, [&](const Vec3& at) { return gauge_.slotDepth(at) > gauge_.deepestSlot() / 2; });
        if (slots && extentOf(stretch) < kShortestRamp * diameter) {
            done = done && std::ranges::all_of(points, [&](const Vec3& at) {
                       return gauge_.slotDepth(at) < 2 * gauge_.deepestSlot() && !builder_.overloadedAt(at);
                   });
            continue;
        }
        const double step = std::min(machining_.linking.deepestCut / 3, slots ? 0.9 * gauge_.deepestSlot() : kInfinity);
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
    return done;
}

void FinishLinker::makeRoomFor(const Pass& pass, FreeSide side) { stepDownTo(pass, side); }

void FinishLinker::cut(const Pass& pass, FreeSide side, bool mayStayDown) {
    if (stepDownTo(pass, side)) return join(pass, side, mayStayDown);
    const auto bearable = [&](const Vec3& at, const Vec2&) { return !isOverloadedAt(at); };
    for (const Pass& stretch : stretchesOf(pass, machining_.tool.diameter / 10, 0, bearable))
        join(stretch, side, mayStayDown);
}

void FinishLinker::join(const Pass& pass, FreeSide side, bool mayStayDown) {
    if (!approach(pass, side, mayStayDown)) return;
    feedAlong(pass, MoveKind::Cut);
    builder_.endPass(side);
}

/// Brings the tool to the start of the pass, by a ramp where stock lies on it. False when that has no room.
bool FinishLinker::approach(const Pass& pass, FreeSide side, bool mayStayDown) {
    const Vec3& start = pass.front();
    const bool linked = mayStayDown && builder_.started();
    // Round a loop as small as that, the tool has cut little beside its axis.
    const bool tight = isClosed(pass) && lengthOf(pass) < machining_.tool.diameter;
    const bool solid = isSolidAt(start) || (tight && gauge_.atAxis(start) > kSkinToPlunge);
    if (linked && (!solid || start.z() >= builder_.position().z()) && stayDown(start)) return true;

    const double diameter = machining_.tool.diameter, depth = gauge_.plungeDepth(start);
    const double angle = gauge_.atAxis(start) > kSkinToPlunge ? kRampInSolid : kRampInSliver;
    std::optional<Toolpath> ramp;
    if (depth > kSkinToPlunge && pass.size() > 1) {
        const double length = depth / std::tan(radians(angle));
        const bool round = isClosed(pass) && lengthOf(pass) < std::max(length, 2 * diameter);
        ramp = rampDown(pass, round ? kInfinity : std::clamp(0.55 * length, diameter / 5, 2 * diameter),
                        kShortestRamp * diameter, start.z() + depth, angle);
        // The moves of a tiny loop may be too short to fall so gently within the program's last decimal.
        if (!ramp && tight)
            ramp = rampDown(pass, kInfinity, kShortestRamp * diameter, start.z() + depth, kRampInSliver);
    }
    if (!ramp) {
        // One small loop under another would add up to a plunge.
        if (solid && (isClosed(pass) || !mayTouch(start))) return false;
        builder_.enter(pass, side);
        return true;
    }
    if (!linked || !stayDown(ramp->start)) builder_.enter({ramp->start}, side);
    const double feed = machining_.linking.feeds.cut * (depth > gauge_.deepestSlot() / 2 ? kFeedInSlot : 1);
    for (Move move : ramp->moves) {
        move.feed = feed;
        builder_.add(move);
    }
    return true;
}

/// The stock is read before any of the pass cuts it, since after a short move little stands at the end of the next.
void FinishLinker::feedAlong(const Pass& pass, MoveKind kind) {
    if (!gauge_.active() || pass.size() < 2) return builder_.add(pass, kind);
    const Feeds& feeds = machining_.linking.feeds;
    std::vector<Move> moves;
    for (std::size_t i = 1; i < pass.size(); ++i) {
        const Vec3 way = pass[i] - pass[i - 1];
        const bool dives = -way.z() > 1.5 * xy(way).norm();
        const int count = int(4 * way.norm() / machining_.tool.diameter) + 1;
        for (int piece = 1; piece <= count; ++piece) {
            const Vec3 to = piece == count ? pass[i] : Vec3(pass[i - 1] + way * piece / count);
            const double feed = dives && gauge_.atAxis(to) > kSkinToPlunge        ? std::min(feeds.plunge, feeds.cut)
                                : gauge_.slotDepth(to) > gauge_.deepestSlot() / 2 ? kFeedInSlot * feeds.cut
                                                                                  : feeds.cut;
            if (piece > 1 && moves.back().feed == feed) moves.pop_back();
            moves.push_back({.to = to, .kind = kind, .feed = feed});
        }
    }
    builder_.add(Pass{pass.front()}, kind);
    for (const Move& move : moves) builder_.add(move);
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
    const double longest = staysDown_ ? kInfinity : 1.5 * diameter + slack_ + 2 * machining_.linking.clearance;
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
    feedAlong(link, MoveKind::Link);
    return true;
}

}  // namespace burin
