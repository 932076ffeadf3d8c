// Codes that stand for several moves: patterns of holes, round pockets and broken corners.
#include <utility>

#include "core/base/error.h"
#include "core/nc/read/gcode_machine.h"

namespace burin {
namespace {

constexpr double kMostInPattern = 1e4;

Vec2 towardAngle(double angle) { return {std::cos(radians(angle)), std::sin(radians(angle))}; }

}  // namespace

void GcodeMachine::aimByAngle(Vec3& target, std::bitset<3>& known) {
    if (plane_ != Plane::XY) throw InputError("polar coordinates are understood only in the XY plane");
    if (words().has('X')) {
        if (incremental_ && !(known[0] && known[1])) throw InputError("X moves from a place that is not known");
        polar_.centre = incremental_ ? xy(target) : Vec2::Zero();
        polar_.radius = words()['X'] * scale_;
    }
    if (words().has('Y')) polar_.angle = words()['Y'] + (incremental_ ? polar_.angle : 0);
    target.head<2>() = polar_.centre + polar_.radius * towardAngle(polar_.angle);
    known[0] = known[1] = true;
}

/// Haas's G70, G71 and G72: L holes on a circle, an arc or a line, from the angle J.
void GcodeMachine::drillPattern() {
    const double count = words()['L'];
    if (motion_ <= 3 || count < 1 || count > kMostInPattern)
        throw InputError("a pattern of holes needs a drilling cycle and a count, L");
    Vec3 centre = at_;
    std::bitset<3> known = known_;
    aim(centre, known);
    if (!known[0] || !known[1]) throw InputError("a pattern of holes starts from a place that is not known");
    const double size = words()['I'] * scale_, step = words().hasG(70) ? 360 / count : words()['K'];
    std::vector<Vec2> places;
    for (int hole = 0; hole < int(count); ++hole)
        places.emplace_back(xy(centre) + size * (words().hasG(72) ? Vec2(hole * towardAngle(words()['J']))
                                                                  : towardAngle(words()['J'] + hole * step)));
    GcodeWords cycle = words();
    cycle.given &= ~letterMask("IJKL");
    const GcodeWords* const whole = std::exchange(words_, &cycle);
    drill(places);
    words_ = whole;
}

/// Haas's G12 and G13: circles from the radius I to K in steps of Q, less the radius in the register D.
void GcodeMachine::millCircles(bool clockwise) {
    if (!known_.all()) throw InputError("a round pocket starts from a place that is not known");
    const double last = words()[words().has('K') ? 'K' : 'I'] * scale_;
    const double step = words().has('K') && words()['Q'] > 0 ? words()['Q'] * scale_ : last;
    const double levels = incremental_ && words().has('L') ? words()['L'] : 1;
    if (words()['I'] <= 0 || last <= 0 || levels * last / step > kMostInPattern)
        throw InputError("the sizes of a round pocket are not understood");
    reading_.program.entersSquare = true;
    Vec3 centre = at_;
    aim(centre, known_);
    if (xy(centre) != xy(at_)) straight(withZ(xy(centre), at_.z()), known_, true, false);
    const double depth = centre.z() - at_.z();
    for (int level = 0; level < int(levels); ++level, centre.z() += depth) {
        if (depth != 0) straight(centre, known_, false, false);
        for (int circle = 0;; ++circle) {
            const double radius = std::min(last, words()['I'] * scale_ + circle * step);
            if (words()['D'] != 0) startCompensation(clockwise ? 420 : 410);
            straight(centre + Vec3(radius, 0, 0), known_, false, false);
            add({.to = at_, .curve = clockwise ? Curve::Clockwise : Curve::Anticlockwise, .centre = centre}, true,
                {.plain = false});
            side_ = 0;
            straight(centre, known_, false, false);
            if (radius >= last) break;
        }
    }
}

void GcodeMachine::breakCorner(CornerBreak corner) {
    if (corner.size == 0) return;
    if (reading_.program.blocks.empty() || strict_) throw InputError("a corner to be broken has no move before it");
    corner.size = std::abs(corner.size) * scale_ * frame_.linear().col(0).norm();
    corner_ = corner;
}

/// Between the last two blocks.
void GcodeMachine::cutCorner(const CornerBreak& corner) {
    std::vector<Block>& blocks = reading_.program.blocks;
    Block& before = blocks[blocks.size() - 2];
    Block after = blocks.back();
    const Vec3 in = before.move.to - before.from, out = after.move.to - after.from;
    if (before.move.curve != Curve::Line || after.move.curve != Curve::Line || !before.located || tilt_ ||
        in.z() != 0 || out.z() != 0 || in.isZero(0) || out.isZero(0))
        return leaveUnchecked("a corner is broken only between two level lines. Any other is checked as sharp.");
    const double turn = std::atan2(cross(xy(in), xy(out)), in.dot(out));
    if (std::abs(turn) < 1e-6) return;
    using enum CornerBreak::Kind;
    const double leg = corner.kind == Round          ? corner.size * std::tan(std::abs(turn) / 2)
                       : corner.kind == ChamferByLeg ? corner.size
                                                     : corner.size / (2 * std::cos(turn / 2));
    if (!(leg <= std::min(in.norm(), out.norm()) + 1e-6))
        throw InputError("a corner's rounding or chamfer does not fit");
    before.move.to -= in.normalized() * leg;
    after.from += out.normalized() * leg;
    Block between = before;
    between.from = before.move.to;
    between.move.to = after.from;
    if (corner.kind == Round) {
        between.move.curve = turn > 0 ? Curve::Anticlockwise : Curve::Clockwise;
        between.move.centre = between.from + withZ(leftOf(xy(in)).normalized(), 0) * std::copysign(corner.size, turn);
    }
    blocks.back() = between;
    blocks.push_back(after);
    reading_.sources.push_back(reading_.sources.back());
    markDerived(blocks.size() - 3);
}

}  // namespace burin
