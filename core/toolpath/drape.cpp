#include "core/toolpath/drape.h"

#include "core/toolpath/simplify.h"

namespace burin {

Draper::Draper(const Probe& probe, double tolerance)
    : probe_(probe), cutter_(probe.cutterAlone()), shrunk_(probe.grown(-tolerance)), tolerance_(tolerance) {}

/// A void, where nothing lies under the cutter, is marked by a height below the floor.
Vec3 Draper::rest(const Vec2& at) {
    const double resting = cutter_.drop(at, markVoids_ ? -kInfinity : floor_);
    if (resting == -kInfinity) return withZ(at, floor_ - 1);
    const double cutting = std::max(resting, floor_);
    const double height = probe_.mayBeHeldOff() ? probe_.drop(at, cutting) : cutting;
    heldOff_ |= height > cutting + tolerance_;
    return withZ(at, height);
}

Pass Draper::sample(const Vec2& from, const Vec2& to) {
    // A rounded cutter's path bends no faster than its radius, so hollows show from afar; a flat one's hide.
    const Profile& cutter = probe_.cutter();
    const double spacing = std::max(cutter.radius / 8, cutter.corner / 2);
    const int count = std::max(1, int(std::ceil((to - from).norm() / spacing)));
    Pass points{rest(from)};
    points.reserve(4 * std::size_t(count));
    for (int i = 1; i <= count; ++i) {
        const Vec3 last = points.back();
        refine(last, rest(i == count ? to : Vec2(from + (to - from) * (double(i) / count))), points);
    }
    return points;
}

void Draper::refine(const Vec3& a, const Vec3& b, Pass& out) {
    const double run2 = xy(b - a).squaredNorm();
    if (run2 > square(tolerance_)) {
        const Vec3 middle = rest(xy(a + b) / 2);
        // Halving a curve quarters its sag, so the two halves may be kept when the whole is somewhat too far out.
        const double sag = middle.z() - (a.z() + b.z()) / 2;
        if (square(sag) * run2 > square(2 * tolerance_) * (b - a).squaredNorm()) {
            refine(a, middle, out);
            refine(middle, b, out);
            return;
        }
        out.push_back(middle);
    }
    out.push_back(b);
}

/// This ends: a move shorter in plan than the tolerance keeps the shrunk tool inside the whole one at its lower end.
void Draper::mend(const Vec3& a, const Vec3& b, Pass& out) {
    Vec3 middle = rest(xy(a + b) / 2);
    middle.z() = std::max(middle.z(), floor_);
    for (const auto& [from, to] : {std::pair(a, middle), std::pair(middle, b)}) {
        if (xy(to - from).norm() >= tolerance_ && shrunk_.hits(from, to, Known::BothEnds))
            mend(from, to, out);
        else
            out.push_back(to);
    }
}

Pass Draper::simplify(const Pass& points) {
    return simplifySafely(
        points, tolerance_, [&](const Vec3& a, const Vec3& b) { return !shrunk_.hits(a, b, Known::BothEnds); },
        [&](const Vec3& a, const Vec3& b, Pass& out) { mend(a, b, out); });
}

Pass Draper::over(const Vec2& from, const Vec2& to, double floor) {
    floor_ = floor;
    markVoids_ = false;
    return simplify(sample(from, to));
}

Pass Draper::sketch(const Vec2& from, const Vec2& to, double floor) {
    floor_ = floor;
    markVoids_ = false;
    return simplified(sample(from, to), tolerance_);
}

std::vector<Pass> Draper::wherePartIs(const Vec2& from, const Vec2& to, double floor) {
    floor_ = floor;
    markVoids_ = true;
    const Pass points = sample(from, to);
    const auto isVoid = [&](const Vec3& p) { return p.z() < floor; };
    std::vector<Pass> stretches;
    for (auto end = points.begin(); end != points.end();) {
        const auto begin = std::find_if_not(end, points.end(), isVoid);
        end = std::find_if(begin, points.end(), isVoid);
        if (end - begin >= 2) stretches.push_back(simplify(Pass(begin, end)));
    }
    return stretches;
}

}  // namespace burin
