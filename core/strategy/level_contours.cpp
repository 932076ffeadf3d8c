#include "core/strategy/level_contours.h"

#include <optional>
#include <unordered_map>

#include "core/base/parallel.h"
#include "core/strategy/height_grid.h"
#include "core/toolpath/drape.h"
#include "core/toolpath/move_limit.h"
#include "core/toolpath/simplify.h"

namespace burin {
namespace {

/// Makes a grid's loops exact, level after level. Not to be shared between threads.
class ContourTracer {
public:
    ContourTracer(const HeightGrid& grid, const Probe& probe, double tolerance)
        : grid_(grid),
          probe_(probe),
          shrunk_(probe.grown(-tolerance)),
          draper_(probe, tolerance),
          tolerance_(tolerance),
          precision_(tolerance / 4) {}

    std::vector<Pass> trace(double level, const TipZone* zone, const Context& context) {
        level_ = level;
        std::swap(above_, found_);
        found_.clear();
        const auto inside = [&](const Bracket& at) {
            return zone == nullptr || zone->holds(withZ(xy(at.free), level));
        };
        std::vector<Pass> passes;
        for (std::vector<Bracket>& loop : grid_.loopsAt(level, probe_)) {
            const auto outside = std::ranges::find_if_not(loop, inside);
            const bool closed = outside == loop.end();
            std::ranges::rotate(loop, outside);
            for (auto end = loop.begin(); end != loop.end();) {
                const auto begin = std::find_if(end, loop.end(), inside);
                end = std::find_if_not(begin, loop.end(), inside);
                if (begin == end) continue;
                if (Pass pass = passThrough({begin, end}, closed, context); pass.size() > (closed ? 2 : 1))
                    passes.push_back(std::move(pass));
            }
        }
        return passes;
    }

private:
    enum class Check { Nearness, Both };
    static constexpr int kDeepest = 24;

    Pass passThrough(std::span<const Bracket> brackets, bool closed, const Context& context) {
        Pass points{crossingOf(brackets[0])};
        for (std::size_t i = 1; i < brackets.size() + (closed ? 1 : 0); ++i) {
            context.checkpoint();
            const Vec3 last = points.back();
            connect(last, i < brackets.size() ? crossingOf(brackets[i]) : Vec3(points.front()), Check::Nearness, 0,
                    points);
        }
        if (points.size() < 2) return {};
        return simplifySafely(
            points, tolerance_, [&](const Vec3& a, const Vec3& b) { return clear(a, b); },
            [&](const Vec3& a, const Vec3& b, Pass& out) { connect(a, b, Check::Both, 0, out); });
    }

    bool clear(const Vec3& a, const Vec3& b) { return !shrunk_.hits(a, b, Known::BothEnds); }
    Vec3 rest(const Vec2& at) { return withZ(at, probe_.drop(at, level_ - grid_.spacing())); }

    /// On an upright wall the crossing is where it was one level up, so that place is tried first.
    Vec3 crossingOf(const Bracket& bracket) {
        const auto earlier = above_.find(bracket.place);
        const Vec2 crossing =
            edgeBetween(bracket.free, bracket.blocked, earlier == above_.end() ? nullptr : &earlier->second);
        found_[bracket.place] = crossing;
        return withZ(crossing, level_);
    }

    /// A free point within the precision of the contour, by secants while they gain ground and else by halving.
    Vec2 edgeBetween(const Vec3& free, const Vec3& blocked, const Vec2* guess = nullptr) {
        const double length = xy(blocked - free).norm();
        const Vec2 direction = xy(blocked - free) / length;
        Vec2 low(0, free.z());  // (distance, height)
        Vec2 high(length, blocked.z());
        std::array<Vec2, 2> latest{low, high};
        Vec2 best = xy(free);
        const auto settled = [&] { return high.x() - low.x() <= precision_ || level_ - low.y() <= precision_; };
        const auto test = [&](double distance) {
            if (settled() || !(distance > low.x() && distance < high.x())) return;
            const Vec3 there = rest(xy(free) + direction * distance);
            latest = {latest[1], Vec2(distance, there.z())};
            if (there.z() > level_) {
                high = latest[1];
            } else {
                low = latest[1];
                best = xy(there);
            }
        };
        if (guess != nullptr) {
            const double distance = (*guess - xy(free)).dot(direction);
            test(distance);
            test(distance + (latest[1].y() > level_ ? -0.99 : 0.99) * precision_);
        }
        for (bool secants = true; !settled();) {
            const double width = high.x() - low.x();
            const double miss = std::abs(latest[1].y() - level_);
            const Vec2 step = latest[1] - latest[0];
            const double next = latest[1].x() + (level_ - precision_ / 2 - latest[1].y()) * step.x() / step.y();
            test(secants && next > low.x() && next < high.x() ? next : (low.x() + high.x()) / 2);
            secants = std::abs(latest[1].y() - level_) < miss / 2 && high.x() - low.x() < width;
        }
        return best;
    }

    /// The contour's point on the line through `middle` along `inward`, if there is one within `reach`.
    std::optional<Vec2> project(const Vec2& middle, const Vec2& inward, double firstStep, double reach) {
        Vec3 near = rest(middle);
        const bool blocked = near.z() > level_;
        for (double distance = firstStep; distance < 3 * reach; distance *= 3) {
            const Vec3 far = rest(middle + inward * (blocked ? -distance : distance));
            if ((far.z() > level_) != blocked) return blocked ? edgeBetween(far, near) : edgeBetween(near, far);
            near = far;
        }
        return std::nullopt;
    }

    /// Appends the way from `a` to `b`, both on the contour, going into corners and round bulges.
    void connect(const Vec3& a, const Vec3& b, Check check, int depth, Pass& out) {
        const Vec2 chord = xy(b - a);
        const double length = chord.norm();
        if (length < tolerance_) return out.push_back(b);  // Too short to cut in, as a draped move is.
        const Vec2 middle = xy(a + b) / 2;
        const Vec2 inward = leftOf(chord) / length;
        const bool isClear = check == Check::Nearness || clear(a, b);
        if (isClear && probe_.hits(withZ(middle + inward * tolerance_, level_ - 1.2 * precision_)))
            return out.push_back(b);

        const std::optional<Vec2> between =
            depth < kDeepest ? project(middle, inward, std::max(2 * tolerance_, length / 16), grid_.spacing())
                             : std::nullopt;
        if (between) {
            // A point that is no nearer to both ends is the tip of a channel; only so many of those are followed.
            const bool shorter = std::max((*between - xy(a)).norm(), (*between - xy(b)).norm()) < 0.9 * length;
            connect(a, withZ(*between, level_), check, depth + (shorter ? 1 : 4), out);
            connect(withZ(*between, level_), b, check, depth + (shorter ? 1 : 4), out);
        } else if (isClear) {
            out.push_back(b);
        } else {
            const Pass over = draper_.over(xy(a), xy(b), level_);
            out.insert(out.end(), over.begin() + 1, over.end() - 1);
            out.push_back(b);
        }
    }

    const HeightGrid& grid_;
    Probe probe_, shrunk_;
    Draper draper_;
    double tolerance_, precision_;
    double level_ = 0;
    std::unordered_map<std::uint64_t, Vec2> above_, found_;
};

}  // namespace

std::vector<std::vector<Pass>> levelContours(const Probe& probe, std::span<const double> levels, double tolerance,
                                             const Context& context, const TipZone* zone, double leastRoom) {
    std::vector<std::vector<Pass>> contours(levels.size());
    if (levels.empty()) return contours;
    const HeightGrid grid(probe, std::ranges::min(levels), 4 * tolerance, context.stage(0, 0.15), zone, leastRoom,
                          std::ranges::max(levels));
    checkMovesBySample(levels.size(), context.stage(0.15, 0.15), [&](std::size_t i) {
        return movesOfPasses(ContourTracer(grid, probe, tolerance).trace(levels[i], zone, context));
    });
    const std::size_t run = std::clamp<std::size_t>(levels.size() / 8, 1, 16);
    parallelRuns(levels.size(), run, context.stage(0.15, 1), [&](std::size_t begin, std::size_t end) {
        ContourTracer tracer(grid, probe, tolerance);
        for (std::size_t i = begin; i < end; ++i) contours[i] = tracer.trace(levels[i], zone, context);
    });
    return contours;
}

}  // namespace burin
