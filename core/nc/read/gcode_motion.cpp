#include <fmt/format.h>

#include <utility>
#include "core/base/error.h"
#include "core/base/number.h"
#include "core/nc/read/gcode_machine.h"

namespace burin {
namespace {

constexpr double kMostRepeats = 1e4;
constexpr std::size_t kMostBlocks = 20'000'000;
constexpr std::size_t kMostMadeBlocks =
    2'000'000;  ///< By loops and cycles, beyond what the text's length accounts for.

}  // namespace

double GcodeMachine::dwellOfLine() const {
    if (!words().hasG(4)) return 0;
    if (reads(NcLanguage::Fanuc)) return words().has('X') ? words()['X'] : words()['P'] / 1000;
    return words()['P'];
}

void GcodeMachine::move() {
    if (axisUse_ == AxisUse::Nothing) return dwell(dwellOfLine());
    turnRotaries();
    if (axisUse_ == AxisUse::Shape)
        return words().hasG(12) || words().hasG(13) ? millCircles(words().hasG(12)) : drillPattern();
    const bool aims = byVector_ && motion_ < 2 && words().hasAny("IJK");
    if (aims) aimTool({words()['I'], words()['J'], words()['K']});
    const bool linear = words().hasAny("XYZ") || aims;
    if (axisUse_ == AxisUse::Machine && !linear) return;
    const bool curved = motion_ == 2 || motion_ == 3;
    if (axisUse_ != AxisUse::Motion) return goHome();
    if (motion_ > 3 && (linear || words().has('R'))) return drill();
    if (curved && (linear || words().hasAny("IJKR"))) return arc();
    if (!linear && rotary_ == rotaryBefore_) return;
    if (motion_ < 0 || motion_ > 1) throw InputError("an axis word has no G0, G1, G2 or G3");
    if (words().hasAny(aims ? "R" : "IJKR"))
        throw InputError("a straight move has I, J, K or R, which would round or chamfer its corner");
    if (!linear && motion_ == 0 && known_.none()) return;
    Vec3 to = at_;
    std::bitset<3> known = known_;
    aim(to, known);
    straight(to, known, motion_ == 0, true);
}

void GcodeMachine::turnRotaries() {
    rotaryBefore_ = rotary_;
    if (!words().hasAny("ABC")) return;
    for (int axis = 0; axis < 3; ++axis)
        if (words().has(char('A' + axis))) rotary_[axis] = angleOf(axis);
    const bool beforePlane = atHome_ && !known_[2];  // Posts turn the table first, then tilt the plane to match.
    if (!options_.rotary && (strict_ || !tipControl_) && (strict_ || (!rotary_.isZero() && !beforePlane)))
        throw InputError("it turns a rotary axis, and only three-axis programs are read here");
    const bool homes = axisUse_ == AxisUse::Home || axisUse_ == AxisUse::Machine;
    if (homes && (!rotary_.isZero() || !rotaryBefore_.isZero())) {
        if (strict_ || (known_[2] && !words().has('Z')))
            throw InputError("a rotary axis is sent to a machine position");
        warnOnce("the rotary axes are taken to read zero at home, and to have no work offset.");
        for (int axis = 0; axis < 3 && axisUse_ == AxisUse::Home; ++axis)
            if (words().has(char('A' + axis))) rotary_[axis] = 0;
        retract();
    }
    followRotaries();
}

void GcodeMachine::aim(Vec3& target, std::bitset<3>& known) {
    const bool byAngle = polar_.on && axisUse_ == AxisUse::Motion && words().hasAny("XY");
    if (byAngle) aimByAngle(target, known);
    for (int axis = byAngle ? 2 : 0; axis < 3; ++axis) {
        const char letter = char('X' + axis);
        if (!words().has(letter)) continue;
        const double given = words()[letter] * scale_;
        if (!incremental_) {
            target[axis] = given;
            known[axis] = true;
        } else if (known[axis]) {
            target[axis] += given;
        } else if (axis == 2 ? given < 0 : given != 0) {
            throw InputError(fmt::format("{} moves by an increment from a place that is not known", letter));
        }
    }
}

void GcodeMachine::goHome() {
    if (exact()) return goHomeExactly();
    if (strict_) {
        if (motion_ != 0 || words().hasAny("XY") || words()['Z'] != 0)
            throw InputError("G53 is understood only as G53 G0 Z0");
        known_.reset();
        risen_ = true;
        return;
    }
    const bool all = !words().hasAny("XYZABC");
    if (axisUse_ == AxisUse::Home) {
        Vec3 via = at_;
        std::bitset<3> known = known_;
        aim(via, known);
        if (via != at_ || known != known_) straight(via, known, true, false);
    } else if (words()['Z'] != 0) {
        warnOnce("a move in machine coordinates is taken to end above everything.");
    }
    // Going sideways, the tool may cross anything before it has risen.
    if (known_[2] && (all || words().hasAny("XY"))) add({.to = at_, .kind = MoveKind::Rapid}, false, {.plain = false});
    for (int axis = 0; axis < 3; ++axis)
        if (all || words().has(char('X' + axis))) known_[axis] = false;
    atHome_ |= !known_[2];
    risen_ |= !known_[2];
}

void GcodeMachine::straight(const Vec3& to, std::bitset<3> known, bool rapid, bool plain) {
    const bool located = known_.all();
    if (strict_ && !located && (!rapid || (!known[2] && !atHome_)))
        throw InputError("the tool must first come in by G0, to a height and then to a place");
    const bool leans = tipControl_ && !strict_ && (toolAxis_ || !rotary_.isZero(0));
    const bool approach =
        leans ? !located && known.all() : !strict_ && known_ == 0b011 && known[2] && xy(to) == xy(at_);
    known_ = known;
    if (leans && approach) rotaryBefore_ = rotary_;
    if (!known[2] || (leans && !known.all())) {
        at_ = to;
        if (!rapid && ++blindFeeds_ > 1) throw InputError("it cuts at a height that the program has not given");
        return;
    }
    blindFeeds_ = 0;
    if (approach) at_ = to;
    const bool placed = located || approach;
    add({.to = to, .kind = rapid || !placed ? MoveKind::Rapid : MoveKind::Cut}, placed,
        {.approach = approach, .plain = plain});
}

void GcodeMachine::add(Move move, bool located, BlockSource source) {
    move.feed = feedMode_ == FeedMode::PerMinute ? feed_
                : feedMode_ == FeedMode::PerTurn ? feed_ * speed_
                                                 : feed_ * lengthOf(at_, move);
    if (move.kind != MoveKind::Rapid && feed_ <= 0) {
        if (strict_) throw InputError("a feed move has no feed");
        warnOnce("a feed move has no feed, and most controls stop there.");
    }
    if (reading_.program.blocks.size() >= std::min(kMostBlocks, kMostMadeBlocks + reading_.program.text.size()))
        throw InputError("the program has too many moves");
    frames_.fixPart();
    if (!frames_.isPlaced())
        leaveUnchecked(
            fmt::format("only the control knows where {} lies from the first work offset. What the program "
                        "does not set is taken as zero.",
                        workOffsetName(frames_.chosen())));
    requireSquare();
    requirePlainAxes();
    if (exact()) {
        requireStated(move);
        recordState();
    }
    if (!changesTools_) noteChange();  // A program without M6 changes its tool by T alone.
    atHome_ = risen_ = false;
    reading_.program.blocks.push_back({.from = at_,
                                       .move = move,
                                       .line = line_,
                                       .tool = tool_,
                                       .located = located,
                                       .rotaryFrom = rotaryBefore_,
                                       .rotaryTo = rotary_,
                                       .approach = source.approach});
    describeState(reading_.program.blocks.back());
    if (feedMode_ == FeedMode::InverseTime && feed_ > 0 && move.kind != MoveKind::Rapid && rotaryBefore_ != rotary_)
        reading_.program.blocks.back().seconds = float(60 / feed_);
    if (framed_) frameLastBlock();
    if (move.curve != Curve::Line)
        heading_ = leftOf(xy(move.to - move.centre)) * (move.curve == Curve::Clockwise ? -1 : 1);
    else if (xy(move.to) != xy(at_))
        heading_ = xy(move.to - at_);
    at_ = move.to;
    const bool leans = tipControl_ && (toolAxis_ || !rotary_.isZero(0) || !rotaryBefore_.isZero(0));
    rotaryBefore_ = rotary_;
    if (strict_ && leans) followTipControl();
    if (strict_) return;
    source.unit = scale_;
    source.lastLine = line_;
    source.incremental = incremental_;
    source.onPart = tipControl_;
    source.plain &= side_ == 0 && !framed_ && !polar_.on;
    source.restatable = source.plain && located && move.curve == Curve::Line && !incremental_ && !toolAxis_;
    source.plain &= feedMode_ != FeedMode::InverseTime;
    reading_.sources.push_back(source);
    if (const std::optional<CornerBreak> corner = std::exchange(corner_, std::nullopt)) cutCorner(*corner);
    if (leans) followTipControl();
    if (tilt_) turnLastBlock();
}

void GcodeMachine::markDerived(std::size_t first) {
    while (first > 0 && reading_.program.blocks[first - 1].line == line_) --first;
    for (std::size_t i = first; i < reading_.sources.size(); ++i)
        reading_.sources[i].plain = reading_.sources[i].restatable = false;
}

Vec3 GcodeMachine::centreByRadius(const Vec3& to) const {
    const double radius = words()['R'] * scale_;
    const Vec2 chord = inPlane(to - at_, plane_);
    const double half = chord.norm() / 2;
    if (half == 0) throw InputError("an arc by R ends where it starts");
    if (half > std::abs(radius) + 0.005) throw InputError("an arc's R is too small to reach its end");
    const double side = (motion_ == 3) == (radius > 0) ? 1 : -1;
    const Vec2 offset =
        chord / 2 + leftOf(chord).normalized() * side * std::sqrt(std::max(0.0, square(radius) - square(half)));
    Vec3 centre = at_;
    centre[axesOf(plane_).u] += offset.x();
    centre[axesOf(plane_).v] += offset.y();
    return centre;
}

void GcodeMachine::arc() {
    if (!known_.all()) throw InputError("the tool must first come in by G0, to a height and then to a place");
    Move move{.to = at_, .curve = motion_ == 2 ? Curve::Clockwise : Curve::Anticlockwise, .plane = plane_};
    aim(move.to, known_);
    if (words().has('R') && words().hasAny("IJK")) throw InputError("an arc has both a radius and a centre");
    const Vec3 given = Vec3(words()['I'], words()['J'], words()['K']) * scale_;
    move.centre = words().has('R') ? centreByRadius(move.to) : absoluteCentres_ ? given : Vec3(at_ + given);
    const double start = inPlane(at_ - move.centre, plane_).norm();
    const double end = inPlane(move.to - move.centre, plane_).norm();
    if (start < (strict_ ? 0.002 : 0.001)) throw InputError("an arc has no centre");
    const double slack = strict_ ? 0.005 : scale_ == 1 ? 0.0283 : 0.0718;  // Grbl's, and LinuxCNC's.
    if (std::abs(start - end) > std::clamp(0.001 * start, slack, 100 * slack))
        throw InputError(
            fmt::format("an arc starts at radius {} and ends at {}", formatNumber(start), formatNumber(end)));

    const double turns = words().has('P') ? words()['P'] : 1;
    if (turns < 1 || turns > kMostRepeats || turns != std::round(turns) || words().has('L'))
        throw InputError("an arc's number of turns is not understood");
    const int normal = axesOf(plane_).normal;
    const double pitch =
        turns == 1 ? 0 : (move.to - at_)[normal] / (turns - 1 + std::abs(sweepOf(at_, move)) / (2 * kPi));
    for (int turn = 1; turn < int(turns); ++turn) {
        Move whole = move;
        whole.to = at_ + pitch * Vec3::Unit(normal);
        addArc(whole);
    }
    addArc(move);
}

}  // namespace burin
