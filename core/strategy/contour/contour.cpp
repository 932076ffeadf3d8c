#include "core/strategy/contour/contour.h"

#include <fmt/format.h>
#include "core/base/error.h"
#include "core/base/number.h"
#include "core/strategy/cutting_levels.h"
#include "core/strategy/roughing/entry.h"
#include "core/toolpath/pass.h"

namespace burin {
namespace {

/// Between two distances along the pass. Round a loop they may go beyond its ends.
Pass stretchBetween(const Pass& pass, double from, double to) {
    const double start = isClosed(pass) ? from - std::floor(from / lengthOf(pass)) * lengthOf(pass) : from;
    const PassPoint first = pointAt(pass, start);
    Pass rest{first.point};
    if (isClosed(pass))
        rest = startingAt(pass, first);
    else
        rest.insert(rest.end(), pass.begin() + std::ptrdiff_t(first.move) + 1, pass.end());
    return upTo(rest, pointAt(rest, to - from));
}

Pass atHeight(Pass pass, double z) {
    for (Vec3& point : pass) point.z() = z;
    return pass;
}

/// The place within `range` of `around` where the loop bends least over `span`.
double straightestNear(const Pass& loop, double around, double range, double span) {
    constexpr int kTries = 10;
    std::pair<double, double> best{-kInfinity, around};
    for (int i = -kTries; i <= kTries; ++i) {
        const double place = around + range * i / kTries;
        const Pass stretch = stretchBetween(loop, place - span, place + span);
        best = std::max(best, {(stretch.back() - stretch.front()).norm() - 1e-3 * std::abs(i), place});
    }
    return best.second;
}

class ContourCutter {
public:
    ContourCutter(const Machining& machining, const ContourSettings& settings)
        : machining_(machining),
          settings_(settings),
          builder_(machining.builder()),
          probe_(machining.obstacles()),
          top_(machining.stock->stock().box.max().z()),
          tabTop_(std::min(top_,
                           std::max(machining.bottom, machining.stock->stock().box.min().z()) + settings.tabs.height)) {
        if (probe_) probe_ = probe_->grown(-machining.pathTolerance());
    }

    void cut(Pass pass, const std::vector<double>& tabs, const Context& context) {
        requireClear(pass);
        Machining inPlan = machining_;
        inPlan.part = nullptr;
        inPlan.allowance = 0;
        const Profile cutter = assemblyOf(machining_.tool)[0];
        Profile inner = cutter.grown(-2 * machining_.tolerance);  // Off the walls, but as long as the tool.
        inner.base = cutter.base;
        double above = machining_.bottom;
        for (const Vec3& point : subdivided(pass, cutter.radius / 2))
            above = machining_.stock->clearOver(inner, Box2(xy(point)), above);
        const double half = (settings_.tabs.width + machining_.tool.diameter) / 2;
        if (!tabs.empty() && isClosed(pass))
            pass = startingAt(pass, pointAt(pass, std::fmod(tabs[0] + half, lengthOf(pass))));
        for (const double level : cuttingLevels(
                 inPlan, above, tabs.empty() ? std::vector<double>() : std::vector{tabTop_}, settings_.stepdown)) {
            context.checkpoint();
            if (tabs.empty() && isClosed(pass))
                pass = spiralDown(atHeight(pass, level), above);
            else if (tabs.empty() || level > tabTop_ - 1e-9)
                rampAndCut(atHeight(pass, level), above);
            else
                cutBetweenTabs(atHeight(pass, level), tabs, half, above);
            above = level;
        }
    }

    Toolpath finish() { return builder_.finish(); }

private:
    void requireClear(const Pass& pass) {
        for (std::size_t i = 1; i < pass.size() && probe_; ++i)
            if (probe_->hits(withZ(xy(pass[i - 1]), machining_.bottom), withZ(xy(pass[i]), machining_.bottom)))
                throw InputError(
                    fmt::format("the tool would meet the part or a fixture near X{} Y{}; take the other side, less "
                                "depth or another tool",
                                formatNumber(pass[i].x(), 1), formatNumber(pass[i].y(), 1)));
    }

    void goTo(const Vec3& start) {
        const Vec3& here = builder_.position();
        if (builder_.started() && xy(start - here).norm() < 1e-6)
            builder_.add({.to = start, .kind = MoveKind::Plunge, .feed = machining_.linking.feeds.plunge});
        else
            builder_.travelTo(start);
    }

    void addRamp(const Toolpath& ramp) {
        goTo(ramp.start);
        for (Move move : ramp.moves) {
            move.feed = machining_.linking.feeds.cut;
            builder_.add(move);
        }
    }

    /// Ramps on along the loop, and goes once round from there. Returns the loop as it then starts.
    Pass spiralDown(const Pass& loop, double above) {
        const double level = loop[0].z(), run = (above - level) / (0.95 * std::tan(radians(settings_.rampAngle)));
        if (run >= lengthOf(loop) / 2) {
            rampAndCut(loop, above);
            return loop;
        }
        Pass ramp = upTo(loop, pointAt(loop, run));
        double done = 0;
        for (std::size_t i = 0; i < ramp.size(); ++i) {
            done += i > 0 ? xy(ramp[i] - ramp[i - 1]).norm() : 0;
            ramp[i].z() = std::lerp(above, level, done / run);
        }
        goTo(ramp[0]);
        builder_.add(ramp, MoveKind::Ramp);
        Pass turned = startingAt(loop, pointAt(loop, run));
        builder_.add(turned, MoveKind::Cut);
        return turned;
    }

    void rampAndCut(const Pass& pass, double above) {
        const double run = (above - pass[0].z()) / std::tan(radians(settings_.rampAngle));
        const double stretch = isClosed(pass) && lengthOf(pass) < 2 * run ? kInfinity : 0.52 * run;
        if (const std::optional<Toolpath> ramp =
                rampDown(pass, std::max(stretch, machining_.tool.diameter / 4), 0.01, above, settings_.rampAngle))
            addRamp(*ramp);
        else
            goTo(pass[0]);
        builder_.add(pass, MoveKind::Cut);
    }

    /// A loop starts where its first tab ends.
    void cutBetweenTabs(const Pass& pass, const std::vector<double>& tabs, double half, double above) {
        const double length = lengthOf(pass), shift = isClosed(pass) ? tabs[0] + half : 0;
        std::vector<double> middles;
        middles.reserve(tabs.size());
        for (const double tab : tabs) middles.push_back(tab - shift + (isClosed(pass) && tab == tabs[0] ? length : 0));
        std::ranges::sort(middles);
        double from = 0;
        for (const double middle : middles) {
            const double start = std::clamp(middle - half, from, length), end = std::min(middle + half, length);
            if (start > from + 1e-6) rampAndCut(stretchBetween(pass, from, start), above);
            const Pass over = atHeight(stretchBetween(pass, start, std::max(start, end)), tabTop_);
            goTo(over[0]);
            builder_.add(over, MoveKind::Link);
            from = std::max(from, end);
        }
        if (from < length - 1e-6) rampAndCut(stretchBetween(pass, from, length), above);
    }

    const Machining& machining_;
    const ContourSettings& settings_;
    PathBuilder builder_;
    std::optional<Probe> probe_;
    double top_, tabTop_;
};

}  // namespace

std::vector<std::vector<double>> placeTabs(std::span<const Pass> passes, const TabSettings& tabs, double diameter) {
    std::vector<std::vector<double>> along(passes.size());
    for (const Vec2& place : passes.empty() ? std::span<const Vec2>() : tabs.places) {
        const auto nearest = std::ranges::min_element(
            passes, {}, [&](const Pass& pass) { return (xy(nearestOn(pass, place).point) - place).norm(); });
        along[nearest - passes.begin()].push_back(lengthOf(upTo(*nearest, nearestOn(*nearest, place))));
    }
    for (std::size_t i = 0; i < passes.size(); ++i) {
        const double length = lengthOf(passes[i]), span = tabs.width + diameter;
        const bool holdsSomething = isClosed(passes[i]) && length > kPi * diameter;
        const int count =
            tabs.places.empty() && holdsSomething ? std::min(tabs.count, std::max(1, int(length / (1.5 * span)))) : 0;
        for (int tab = 0; tab < count; ++tab)
            along[i].push_back(straightestNear(passes[i], length * (tab + 0.5) / count,
                                               std::max(0.0, length / count - span) / 3, span));
        std::ranges::sort(along[i]);
    }
    return along;
}

StrategyResult planContour(const Machining& machining, std::span<const Pass> passes, const ContourSettings& settings,
                           const Context& context) {
    const std::vector<std::vector<double>> tabs = placeTabs(passes, settings.tabs, machining.tool.diameter);
    ContourCutter cutter(machining, settings);
    for (std::size_t i = 0; i < passes.size(); ++i) {
        Pass pass = passes[i];
        std::vector<double> along = tabs[i];
        if (!settings.climb) {
            std::ranges::reverse(pass);
            for (double& place : along) place = lengthOf(pass) - place;
            std::ranges::sort(along);
        }
        cutter.cut(std::move(pass), along, context);
    }
    return {cutter.finish()};
}

}  // namespace burin
