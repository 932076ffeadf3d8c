#include "core/strategy/finishing/contact_passes.h"

#include <fmt/format.h>

#include "core/base/number.h"
#include "core/base/parallel.h"
#include "core/strategy/finishing/touch_points.h"

namespace burin {
namespace {

/// Turns contacts into tip positions between which the tool is clear. Not to be shared between threads.
class ContactFollower {
public:
    explicit ContactFollower(const Machining& machining)
        : machining_(machining),
          atPoints_(machining.probe().grown(-machining.pathTolerance() * 0.6)),
          onMoves_(machining.probe().grown(-machining.pathTolerance())),
          radius_(machining.tool.diameter / 2) {}

    /// With the tip in place of the contact point.
    Contact tipOf(const Contact& contact) const {
        const Vec3 tip = machining_.tool.shape == ToolShape::Ball
                             ? tipAt(contact, radius_)
                             : Vec3(contact.point + tipOffset(assemblyOf(machining_.tool)[0], contact.normal));
        return {tip + machining_.allowance * contact.normal, contact.normal};
    }

    /// The stretches of the way through `tips` that the tool can take.
    std::vector<ContactRun> follow(const ContactRun& tips) {
        stretches_.assign(1, {});
        Stop last = stopAt(tips[0]);
        for (std::size_t i = 1; i < tips.size(); ++i) {
            const Stop next = stopAt(tips[i]);
            connect(last, next);
            last = next;
        }
        if (stretches_.back().empty()) stretches_.pop_back();
        return std::move(stretches_);
    }

    double missed = 0;  ///< The length left out for want of room.
    Vec3 missedAt = Vec3::Zero();

private:
    struct Stop {
        Contact wanted;
        std::optional<Vec3> clear;
        bool limited = false;  ///< Below the bottom or outside the boundary.
    };

    Stop stopAt(const Contact& tip) {
        if (tip.point.z() < machining_.bottom - machining_.pathTolerance() ||
            (machining_.boundary && !contains(*machining_.boundary, xy(tip.point))))
            return {tip, std::nullopt, true};
        const double most = std::max(5 * machining_.tolerance, radius_ / 25);
        for (double back = 0; back <= most; back = 1.3 * back + machining_.tolerance / 20)
            if (!atPoints_.hits(tip.point + back * tip.normal)) return {tip, tip.point + back * tip.normal};
        return {tip};
    }

    void connect(const Stop& a, const Stop& b) {
        const double length = (b.wanted.point - a.wanted.point).norm();
        if (a.clear && b.clear && keepsToBoundary(machining_, xy(*a.clear), xy(*b.clear), radius_ / 10) &&
            !onMoves_.hits(*a.clear, *b.clear, Known::BothEnds)) {
            if (stretches_.back().empty()) stretches_.back().push_back({*a.clear, a.wanted.normal});
            stretches_.back().push_back({*b.clear, b.wanted.normal});
        } else if (length > (a.clear || b.clear ? 2 * machining_.tolerance : radius_ / 4)) {
            const Stop middle = stopAt(between(a.wanted, b.wanted, 0.5));
            connect(a, middle);
            connect(middle, b);
        } else {
            if (!stretches_.back().empty()) stretches_.emplace_back();
            if (a.limited || b.limited) return;
            missed += length;
            missedAt = a.wanted.point;
        }
    }

    const Machining& machining_;
    Probe atPoints_, onMoves_;
    double radius_;
    std::vector<ContactRun> stretches_;
};

Pass pointsOf(const ContactRun& tips) {
    Pass points;
    for (const Contact& tip : tips) points.push_back(tip.point);
    return points;
}

}  // namespace

StrategyResult planContactPasses(const Machining& machining, const std::vector<ContactRun>& passes,
                                 const Context& context) {
    std::vector<std::vector<ContactRun>> stretches(passes.size());
    std::vector<std::pair<double, Vec3>> misses(passes.size());
    parallelFor(passes.size(), context.stage(0, 0.9), [&](std::size_t i) {
        ContactFollower follower(machining);
        ContactRun tips;
        // A flat end has no one place from which it touches a level point. Its neighbours' passes cover that.
        for (const Contact& contact : passes[i])
            if (machining.tool.shape == ToolShape::Ball || xy(contact.normal).norm() > 0.005)
                tips.push_back(follower.tipOf(contact));
        if (tips.empty()) return;
        stretches[i] = follower.follow(tips);
        misses[i] = {follower.missed, follower.missedAt};
    });

    PathBuilder builder = machining.builder();
    ContactFollower linker(machining);
    std::optional<Contact> end;
    for (const std::vector<ContactRun>& ofPass : stretches) {
        for (const ContactRun& stretch : ofPass) {
            context.checkpoint();
            const bool near = end && (end->point - stretch[0].point).norm() < 2 * machining.tool.diameter;
            const std::vector<ContactRun> link = near ? linker.follow({*end, stretch[0]}) : std::vector<ContactRun>();
            if (link.size() == 1 && link[0].front().point == end->point && link[0].back().point == stretch[0].point)
                builder.add(pointsOf(link[0]), MoveKind::Link);
            else
                builder.enter(pointsOf(stretch), FreeSide::Above);
            builder.add(pointsOf(stretch), MoveKind::Cut);
            end = stretch.back();
        }
    }

    StrategyResult planned{builder.finish()};
    std::pair<double, Vec3> worst{0, Vec3::Zero()};
    double missed = 0;
    for (const auto& miss : misses) {
        missed += miss.first;
        if (miss.first > worst.first) worst = miss;
    }
    if (missed > 10 * machining.tolerance)
        planned.warnings.push_back(
            fmt::format("An upright tool cannot reach {} mm of the passes, as at ({}, {}, {}); they are left out.",
                        formatNumber(missed, 1), formatNumber(worst.second.x(), 2), formatNumber(worst.second.y(), 2),
                        formatNumber(worst.second.z(), 2)));
    return planned;
}

}  // namespace burin
