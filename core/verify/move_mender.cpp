#include "core/verify/move_mender.h"

#include <utility>
#include "core/toolpath/budget.h"

namespace burin {
namespace {

/// A wall is where the lift would be this many times the push.
constexpr double kWallSteepness = 2;
constexpr int kPushDirections = 16, kMostMendHalvings = 12;

}  // namespace

MoveMender::MoveMender(const HeightTree& tree, const Tool& tool, double tolerance)
    : exact_(tree, assemblyOf(tool)),
      // A pass that only grazes a wall, as its maker meant, must not climb it.
      grazing_(exact_.grown(-budget::kPath * tolerance)),
      draper_(grazing_, budget::kPath * tolerance),
      tolerance_(tolerance),
      radius_(tool.diameter / 2) {}

/// The nearest place at the same height where the tool is clear.
std::optional<Vec3> MoveMender::pushed(const Vec3& tip, double farthest) {
    Probe clear = exact_.grown(-budget::kPath * tolerance_ / 4);  // It leaves room for the chords between places.
    std::optional<Vec3> best;
    double bestAngle = 0;
    const auto attempt = [&](double angle) {
        const Vec3 way(std::cos(angle), std::sin(angle), 0);
        if (clear.hits(tip + way * (farthest - (best ? tolerance_ / 50 : 0)))) return;
        for (double low = 0; farthest - low > tolerance_ / 100;) {
            const double middle = (low + farthest) / 2;
            (clear.hits(tip + way * middle) ? low : farthest) = middle;
        }
        best = tip + way * farthest;
        bestAngle = angle;
    };
    for (int i = 0; i < kPushDirections; ++i) attempt(2 * kPi * i / kPushDirections);
    for (int halving = 1; best && halving <= 7; ++halving) {
        const double step = std::ldexp(2 * kPi / kPushDirections, -halving), around = bestAngle;
        attempt(around - step);
        attempt(around + step);
    }
    return best;
}

Vec3 MoveMender::cleared(const Vec3& tip) {
    const Vec3 lifted = withZ(xy(tip), grazing_.drop(xy(tip), tip.z()));
    if (lifted.z() - tip.z() < kWallSteepness * tolerance_) return lifted;
    return pushed(tip, std::min(radius_, (lifted.z() - tip.z()) / kWallSteepness)).value_or(lifted);
}

void MoveMender::connect(const Station& a, const Station& b, int halvings, Pass& out) {
    const auto clear = [&](const Vec3& corner) {
        return !grazing_.hits(a.safe, corner) && !grazing_.hits(corner, b.safe);
    };
    const Vec3 half = (a.written + b.written) / 2;
    const Station middle{half, cleared(half)};
    if (!a.pushed() && !b.pushed() && !middle.pushed()) return ride(a.written, b.written, out);
    const bool upright = xy(a.written) == xy(b.written);
    const Vec3 corner = a.safe.z() > b.safe.z() ? withZ(xy(b.safe), a.safe.z()) : withZ(xy(a.safe), b.safe.z());
    if (upright && clear(corner)) {
        out.insert(out.end(), {a.safe, corner, b.safe});
    } else if (distanceToSegment(middle.safe, a.safe, b.safe) <= tolerance_ && !grazing_.hits(a.safe, b.safe)) {
        out.insert(out.end(), {a.safe, b.safe});
    } else if (halvings < kMostMendHalvings && (a.written - b.written).norm() > tolerance_) {
        connect(a, middle, halvings + 1, out);
        connect(middle, b, halvings + 1, out);
    } else {
        out.push_back(a.safe);
        ride(a.safe, b.safe, out);
        out.push_back(b.safe);
    }
}

std::vector<Move> MoveMender::feed(const Vec3& start, const Move& move, const Vec3& from, const Vec3& to) {
    Pass chords{start};
    appendChords(start, move, budget::kProofArcs * tolerance_, chords);
    Pass points{from};
    Station before{start, from};
    for (std::size_t i = 1; i < chords.size(); ++i) {
        const Station next{chords[i], i + 1 == chords.size() ? to : cleared(chords[i])};
        connect(std::exchange(before, next), next, 0, points);
    }
    points.push_back(to);
    std::vector<Move> moves;
    Vec3 last = from;
    for (std::size_t i = 1; i < points.size(); ++i) {
        const bool needless = i + 1 < points.size() && distanceToSegment(points[i], last, points[i + 1]) < 1e-7;
        if (needless) continue;
        moves.push_back({.to = last = points[i]});
    }
    return moves;
}

std::vector<Move> MoveMender::rapid(const Vec3& from, const Vec3& to, double stockTop) {
    std::vector<Move> moves;
    const auto go = [&](const Vec3& point, MoveKind kind) {
        if (point != (moves.empty() ? from : moves.back().to)) moves.push_back({.to = point, .kind = kind});
    };
    const double overStock = stockTop + kRapidClearance;
    if (xy(from) != xy(to)) {
        const double overPart = exact_.clearOver(Box2(xy(from)).extend(xy(to)), -1e9) + kRapidClearance;
        const double height = std::max({from.z(), to.z(), overPart, overStock});
        go(withZ(xy(from), height), MoveKind::Rapid);
        go(withZ(xy(to), height), MoveKind::Rapid);
    }
    const double height = (moves.empty() ? from : moves.back().to).z();
    go(withZ(xy(to), std::max(to.z(), std::min(height, overStock))), MoveKind::Rapid);
    go(to, MoveKind::Cut);
    if (moves.empty()) moves.push_back({.to = to, .kind = MoveKind::Rapid});
    return moves;
}

/// Appends the higher of the line from `a` to `b` and the path that rests on the part.
void MoveMender::ride(const Vec3& a, const Vec3& b, Pass& out) {
    const Vec2 run = xy(b - a);
    if (run.norm() < 1e-9) return;
    if (!grazing_.hits(a, b)) {
        out.insert(out.end(), {a, b});
        return;
    }
    const auto onLine = [&](const Vec3& p) -> Vec3 { return a + (b - a) * xy(p - a).dot(run) / run.squaredNorm(); };
    const Pass resting = draper_.over(xy(a), xy(b), std::min(a.z(), b.z()));
    double before = 0;
    for (std::size_t i = 0; i < resting.size(); ++i) {
        const double above = resting[i].z() - onLine(resting[i]).z();
        if (above * before < 0)
            out.emplace_back(resting[i - 1] + (resting[i] - resting[i - 1]) * before / (before - above));
        out.push_back(above > 0 ? resting[i] : onLine(resting[i]));
        before = above;
    }
}

}  // namespace burin
