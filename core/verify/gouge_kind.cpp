#include "core/verify/gouge_kind.h"
#include "core/base/bisect.h"

namespace burin {
namespace {

/// The way out of the part is the way in which the depth falls fastest.
Vec3 wayOut(const Probe& probe, const Vec3& tip, double depth) {
    const double step = std::min(depth / 2, probe.cutter().radius / 100);
    Vec3 slope;
    for (int axis = 0; axis < 3; ++axis)
        slope[axis] = depthAt(probe, tip - step * Vec3::Unit(axis)) - depthAt(probe, tip + step * Vec3::Unit(axis));
    return slope.norm() > 0.1 * step ? slope.normalized() : Vec3::UnitZ();
}

/// With its axis in the part the tool has no way out, so it is judged where it went in.
Vec3 judgedPlace(const Probe& probe, const Block& block, const Finding& finding) {
    const double radius = probe.cutter().radius;
    if (finding.depth < 0.95 * radius || depthAt(probe, block.from) > radius / 2) return finding.position;
    Probe core = probe.grown(-radius / 2);
    Pass chords{block.from};
    appendChords(block.from, block.move, radius / 100, chords);
    for (std::size_t i = 1; i < chords.size(); ++i) {
        Vec3 clear = chords[i - 1];
        Vec3 deep = chords[i];
        if (!core.hits(clear, deep)) continue;
        while ((deep - clear).norm() > radius / 100)
            bisect(deep, clear, [&](const Vec3& middle) { return core.hits(clear, middle); });
        return deep;
    }
    return finding.position;
}

/// The direction of travel in plan at `tip`; zero for a move straight up or down.
Vec2 headingAt(const Block& block, const Vec3& tip) {
    const Move& move = block.move;
    if (move.curve == Curve::Line) return xy(move.to - block.from).normalized();
    if (move.plane == Plane::XY) return leftOf(xy(tip - move.centre)).normalized();
    return move.plane == Plane::ZX ? Vec2::UnitX() : Vec2::UnitY();
}

}  // namespace

double depthAt(const Probe& probe, const Vec3& tip) {
    double shallow = 0;
    double deep = probe.cutter().radius;
    if (!probe.grown(0).hits(tip)) return 0;
    while (deep - shallow > 1e-6) bisect(shallow, deep, [&](double middle) { return probe.grown(-middle).hits(tip); });
    return shallow;
}

void explain(Finding& finding, const Block& block, const Probe& probe, double tolerance) {
    const Vec3 tip = judgedPlace(probe, block, finding);
    const double depth = depthAt(probe, tip);
    const Vec3 normal = finding.normal = wayOut(probe, tip, depth);
    if (finding.kind != FindingKind::Gouge) return;

    const double radius = probe.cutter().radius;
    const Vec2 heading = headingAt(block, tip);
    Probe cutter = probe;
    if (normal.z() < 0.35) {  // A wall, within 20 degrees of upright.
        const bool ahead = std::abs(xy(normal).normalized().dot(heading)) > 0.5;
        const Vec2 backedOff = xy(tip) + xy(normal).normalized() * (depth + tolerance);
        const bool onFloor = cutter.drop(backedOff, -kInfinity) > tip.z() - radius / 10;
        finding.kind = ahead && onFloor ? FindingKind::Concave : FindingKind::Side;
        return;
    }
    const double atEnds = std::max(depthAt(probe, block.from), depthAt(probe, block.move.to));
    const double floor = tip.z() - radius;
    const Vec2 stride = heading * radius / 4;
    const double bulge =
        cutter.drop(xy(tip), floor) - (cutter.drop(xy(tip) - stride, floor) + cutter.drop(xy(tip) + stride, floor)) / 2;
    const bool convex = atEnds < std::max(tolerance, finding.depth / 2) || bulge > radius / 100;
    finding.kind = convex ? FindingKind::Convex : FindingKind::Concave;
}

}  // namespace burin
