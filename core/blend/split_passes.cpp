#include <algorithm>
#include <bit>
#include <optional>
#include <span>

#include "core/blend/machining_data.h"

namespace burin {
namespace {

using Stretch = std::span<const Contact>;

constexpr double kSamePoint = 1e-4;
constexpr std::size_t kMostLinkMoves = 64;

Vec3 stepOf(Stretch points, std::size_t move) { return points[move + 1].point - points[move].point; }

double travelOf(Stretch points) {
    double length = 0;
    for (std::size_t move = 0; move + 1 < points.size(); ++move) length += stepOf(points, move).norm();
    return length;
}

/// Twice the vector area that the points go round.
Vec3 areaAround(Stretch points, const Vec3& centre) {
    Vec3 area = Vec3::Zero();
    for (std::size_t move = 0; move + 1 < points.size(); ++move)
        area += (points[move].point - centre).cross(stepOf(points, move));
    return area;
}

/// For each point, the earlier one at the same place. None where more than two share a place, as at a pole.
std::vector<std::int32_t> earlierVisits(Stretch points) {
    const auto cellOf = [&](std::size_t i) -> Vec3 { return (points[i].point / kSamePoint).array().floor(); };
    std::vector<std::int32_t> earlier(points.size(), -1);
    std::vector<std::int32_t> table(std::bit_ceil(2 * points.size()), -1);
    std::vector<std::uint8_t> returns(points.size(), 0);
    for (std::size_t i = 0; i < points.size(); ++i) {
        const Vec3 cell = cellOf(i);
        std::uint64_t hash = 0;
        for (const double along : cell) hash = (hash ^ std::uint64_t(std::int64_t(along))) * 0x9E3779B97F4A7C15U;
        std::size_t slot = (hash >> 32U) & (table.size() - 1);
        while (table[slot] >= 0 && cellOf(table[slot]) != cell) slot = (slot + 1) & (table.size() - 1);
        if (table[slot] < 0) {
            table[slot] = std::int32_t(i);
        } else {
            earlier[i] = table[slot];
            returns[table[slot]] = std::min(2, returns[table[slot]] + 1);
        }
    }
    for (std::int32_t& first : earlier)
        if (first >= 0 && returns[first] > 1) first = -1;
    return earlier;
}

class PassSplitter {
public:
    PassSplitter(const MachiningData& data, const Context& context) : contacts_(data.contacts), context_(context) {
        double upright = 0, all = 0;
        for (const ContactRun& run : data.runs) {
            all += travelOf(run);
            for (std::size_t move = 0; move + 1 < run.size(); ++move)
                if (move > 0 && move + 2 < run.size() && alongAxis(run, move)) upright += stepOf(run, move).norm();
        }
        inPlan_ = !contacts_ && upright < 0.7 * all;
        hasPlunges_ = contacts_ || inPlan_;
    }

    /// Cuts the run where the tool goes along its axis, unless it is just following a wall on its way.
    void addRun(const ContactRun& given) {
        ContactRun run;
        run.reserve(given.size());
        for (const Contact& contact : given)
            if (run.empty() || (contact.point - run.back().point).norm() > kSamePoint) run.push_back(contact);
        std::size_t begin = 0;
        bool lifted = false, plunged = false;
        for (std::size_t move = 0; hasPlunges_ && move + 1 < run.size(); ++move) {
            if (!alongAxis(run, move)) continue;
            std::size_t end = move + 1;
            while (end + 1 < run.size() && alongAxis(run, end)) ++end;
            const bool inside = move > 0 && end + 1 < run.size();
            if (contacts_ || !inside || headingOf(run, move - 1).dot(headingOf(run, end)) < 0.5) {
                const bool rises = stepOf(run, move).dot(run[move].normal) > 0;
                if (!lifted || rises) addCut(Stretch(run).subspan(begin, move + 1 - begin), plunged, rises);
                lifted = (run[end].point - run[move].point).dot(run[move].normal) > 0 && rises;
                plunged = !lifted;
                begin = end;
            }
            move = end - 1;
        }
        addCut(Stretch(run).subspan(begin), plunged, false);
    }

    std::vector<DataPass> take() { return std::move(passes_); }

private:
    static bool alongAxis(Stretch points, std::size_t move) {
        const Vec3 step = stepOf(points, move);
        return square(step.dot(points[move].normal)) > 0.9999 * step.squaredNorm();
    }

    /// A move as seen by the tool: in plan, a pass across a crease does not turn.
    Vec3 seen(Stretch points, std::size_t move) const {
        const Vec3 step = stepOf(points, move);
        return inPlan_ ? Vec3(step - points[move].normal * step.dot(points[move].normal)) : step;
    }

    Vec3 headingOf(Stretch points, std::size_t move) const {
        while (move > 0 && inPlan_ && alongAxis(points, move)) --move;
        return seen(points, move).normalized();
    }

    /// How many moves at one end belong to an arc that is tangent to the plunge or the retract there.
    static std::size_t leadMoves(Stretch points, bool atEnd) {
        const auto rise = [&](std::size_t k) {
            const std::size_t move = atEnd ? points.size() - 2 - k : k;
            return std::asin(std::clamp(stepOf(points, move).normalized().dot(points[move].normal), -1.0, 1.0)) *
                   (atEnd ? 1 : -1);
        };
        if (points.size() < 5 || rise(0) < radians(60)) return 0;
        std::size_t count = 0;
        while (2 * count + 4 < points.size() && rise(count) > 0 && rise(count + 1) < rise(count) - radians(1)) ++count;
        return count;
    }

    /// Takes out the loops; what lies between them is a link when it is short.
    void addCut(Stretch points, bool plunged, bool retracts) {
        if (plunged) points = points.subspan(leadMoves(points, false));
        if (retracts) points = points.first(points.size() - leadMoves(points, true));
        if (points.size() < 2) return;
        context_.checkpoint();
        const std::vector<std::int32_t> earlier = earlierVisits(points);
        std::size_t done = 0;
        double lastLoop = 0;
        const auto addBetween = [&](Stretch rest) {
            if (travelOf(rest) > lastLoop / 3 && !addTurns(rest)) addOpen(rest);
        };
        for (std::size_t i = 0; i < points.size(); ++i) {
            if (earlier[i] < std::int32_t(done) || i - earlier[i] < 3) continue;
            const Stretch loop = points.subspan(earlier[i], i - earlier[i] + 1);
            const double length = travelOf(loop);
            if (areaAround(loop, loop[0].point).norm() < 0.002 * square(length)) continue;
            lastLoop = std::max(lastLoop, length);
            addBetween(points.subspan(done, earlier[i] + 1 - done));
            passes_.push_back({ContactRun(loop.begin(), loop.end() - 1), true});
            lastLoop = length;
            done = i;
        }
        addBetween(points.subspan(done));
    }

    /// Cuts a spiral, or rings that do not repeat their first point, into turns. False for any other path.
    bool addTurns(Stretch points) {
        Vec3 centre = Vec3::Zero();
        for (const Contact& contact : points) centre += contact.point / double(points.size());
        const Vec3 axis = areaAround(points, centre).normalized();
        std::vector<std::size_t> starts{0};
        double angle = 0;
        for (std::size_t move = 0, backward = 0; move + 1 < points.size(); ++move) {
            const Vec3 from = axis.cross(points[move].point - centre), to = axis.cross(points[move + 1].point - centre);
            const double turn = std::atan2(from.cross(to).dot(axis), from.dot(to));
            if (turn < 1e-9 && ++backward > 20 + move / 5) return false;
            if ((angle += turn) > 2 * kPi * double(starts.size()) - turn / 2) starts.push_back(move + 1);
        }
        if (angle < 3 * kPi) return false;
        starts.push_back(points.size());
        for (std::size_t i = 0; i + 1 < starts.size(); ++i) {
            const bool whole = i + 2 < starts.size() && starts[i + 1] - starts[i] > 2;
            addPass(points.subspan(starts[i], starts[i + 1] - starts[i]), whole);
        }
        return true;
    }

    Vec3 pointAway(Stretch points, std::size_t from, int direction, double distance) const {
        for (; direction > 0 ? from + 1 < points.size() : from > 0; from += direction) {
            const Vec3 step = seen(points, direction > 0 ? from : from - 1);
            const Vec3 whole = points[from + direction].point - points[from].point;
            if (step.norm() >= distance) return points[from].point + whole * (distance / step.norm());
            distance -= step.norm();
        }
        return points[from].point;
    }

    /// Where the next pass starts, if the one from `begin` ends at `corner` by a return move or by turning back.
    std::optional<std::size_t> nextStart(Stretch points, std::size_t begin, std::size_t corner) const {
        const Vec3 heading = headingOf(points, corner - 1);
        const double turn = (headingOf(points, corner) - heading).norm();
        if (turn < radians(2)) return std::nullopt;
        const double leap = stepOf(points, corner).norm();
        if (corner - begin > 1 && (points[corner + 1].point - points[begin].point).norm() < 0.4 * leap &&
            leap > 1.5 * stepOf(points, corner - 1).norm())
            return corner + 1;
        // A pass that curves turns at every point; a link begins with a turn that stands out.
        if (turn < 1 && corner - begin > 1 && turn < 2 * (heading - headingOf(points, corner - 2)).norm())
            return std::nullopt;
        const auto unlike = [&](std::size_t move) { return (headingOf(points, move) + heading).norm(); };
        double link = 0;
        std::size_t move = corner;
        for (; unlike(move) > radians(32); ++move) {
            if (move + 2 == points.size() || move == corner + kMostLinkMoves) return std::nullopt;
            link += seen(points, move).norm();
        }
        if (move > corner + 1) {
            const auto inView = [&](const Vec3& v) -> Vec3 {
                return inPlan_ ? Vec3(v - points[corner].normal * v.dot(points[corner].normal)) : v;
            };
            const Vec3 chord = inView(points[move].point - points[corner].point);
            const Vec3 gap = inView(pointAway(points, corner, -1, 2 * link) - pointAway(points, move, 1, 2 * link));
            const bool aside = std::abs(chord.dot(heading)) < 0.8 * chord.norm() || turn > radians(20);
            if (!aside || gap.norm() > 1.3 * link || (points[corner].point - points[begin].point).norm() < link)
                return std::nullopt;
        }
        // At a slanted border, the link itself already runs nearly backward.
        while (move + 2 < points.size() && unlike(move + 1) < unlike(move) / 2 - radians(0.5)) ++move;
        return move;
    }

    void addOpen(Stretch points) {
        std::size_t begin = 0;
        for (std::size_t corner = 1; corner + 1 < points.size(); ++corner) {
            const std::optional<std::size_t> next = nextStart(points, begin, corner);
            if (!next) continue;
            context_.checkpoint();
            addPass(points.subspan(begin, corner + 1 - begin), false);
            begin = corner = *next;
        }
        addPass(points.subspan(begin), false);
    }

    /// A pass whose ends are no further apart than its points is closed too.
    void addPass(Stretch points, bool closed) {
        if (points.size() < 2) return;
        const double gap = (points.front().point - points.back().point).norm();
        if (gap <= kSamePoint) points = points.first(points.size() - 1);
        const double usual = travelOf(points) / double(points.size());
        closed |= points.size() > 7 && gap < 1.5 * usual;
        if (points.size() > 1) passes_.push_back({ContactRun(points.begin(), points.end()), closed});
    }

    bool contacts_;
    bool inPlan_ = true, hasPlunges_ = true;
    const Context& context_;
    std::vector<DataPass> passes_;
};

}  // namespace

std::vector<DataPass> splitPasses(const MachiningData& data, const Context& context) {
    PassSplitter splitter(data, context);
    for (const ContactRun& run : data.runs) splitter.addRun(run);
    return splitter.take();
}

}  // namespace burin
