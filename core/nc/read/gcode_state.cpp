// What a move runs with: the spindle, the tool and its offsets, smoothing, and the table's clamps.
#include <fmt/format.h>

#include <utility>

#include "core/base/error.h"
#include "core/nc/read/gcode_machine.h"

namespace burin {

void GcodeMachine::allowBlending(double length) {
    blending_ = std::max(0.0, length) * scale_;
    reading_.program.blending = std::max(reading_.program.blending, blending_);
}

void GcodeMachine::leaveUnchecked(std::string_view text) {
    constexpr std::size_t kMostListed = 100;
    if (warned_.contains(text) || reading_.unchecked.size() == kMostListed) return;
    warnOnce(text);
    reading_.unchecked.push_back(reading_.warnings.back());
}

void GcodeMachine::noteChange() {
    Program& program = reading_.program;
    const bool leavesByThisLine = axisUse_ == AxisUse::Home ? words().has('Z') || !words().hasAny("XY")
                                                            : axisUse_ == AxisUse::Machine && words().has('Z');
    if (risen_ || leavesByThisLine || program.blocks.empty() || program.blocks.back().tool == tool_) return;
    program.changes.push_back({.block = program.blocks.size() - 1, .line = line_, .tool = tool_});
}

void GcodeMachine::changeTool(bool byPause) {
    tool_ = selected_;
    changesTools_ = true;
    turning_ &= byPause;
    if (runsOn(NcLanguage::Haas) && !byPause) {  // Its M6 goes to the top by itself, and ends G187.
        risen_ = true;
        known_[2] = false;
        blending_ = 0;
    }
    noteChange();
    if (strict_) known_.reset();
    atHome_ = !strict_ || (atHome_ && !byPause);
}

void GcodeMachine::pause() {
    if (runsOn(NcLanguage::LinuxCnc) || runsOn(NcLanguage::Grbl) || (strict_ && !exact())) return;
    stoppedByPause_ |= turning_;
    turning_ = false;
}

/// G43 without H is the loaded tool's on LinuxCNC, and keeps the last H on a Fanuc.
void GcodeMachine::applyLength() {
    const bool followsTool = runsOn(NcLanguage::Siemens) || runsOn(NcLanguage::Klartext);
    if (words().hasG(49)) {
        lengthOf_ = 0;
        reading_.program.offsetsLengths |= followsTool;
    }
    const bool given = words().hasG(43.1);
    const bool stated = words().hasG(43) || words().hasG(43.4) || words().hasG(43.5) || words().hasG(234);
    if (!given && !stated && !(words().has('H') && lengthOf_ != 0)) return;
    if (words().has('H')) register_ = int(words()['H']);
    const bool byRegister = runsOn(NcLanguage::Fanuc) || runsOn(NcLanguage::Haas) || (!options_.control && register_);
    if (followsTool)
        lengthOf_ = exact() ? tool_ : kOwnLength;
    else if (given || (runsOn(NcLanguage::LinuxCnc) && words()['H'] == 0))
        lengthOf_ = tool_;
    else
        lengthOf_ = byRegister || words().has('H') ? register_.value_or(0) : tool_;
    // The tool's own H counts as its number from here on, and its number as another tool's.
    if (const auto own = options_.lengthOffsets.find(tool_); own != options_.lengthOffsets.end() && words().has('H'))
        lengthOf_ = lengthOf_ == own->second ? tool_ : lengthOf_ == tool_ ? own->second : lengthOf_;
    reading_.program.offsetsLengths |= lengthOf_ != 0 || !words().has('H');
}

/// D0 is no shift on a Fanuc or a Haas. LinuxCNC takes the loaded tool's radius for it, as it does without D.
void GcodeMachine::startCompensation(int code) {
    if (exact()) {  // Burin's own programs compensate for wear alone.
        if (words().has('D') && words()['D'] != tool_) throw InputError("it compensates with another tool's register");
        side_ = isCode(code, 41) ? 1 : -1;
        return;
    }
    const int side = code < 420 ? 1 : -1;
    const int number = likelyLinuxCnc() ? int(words()['D']) : radiusRegister_.value_or(0);
    const int named = number == 0 && !likelyTaped() ? tool_ : number;
    const bool zero = words().has('D') && words()['D'] == 0;
    std::optional<double> radius;
    if (radii_.contains(named)) radius = radii_[named] + wear_[named];
    if (code % 10 == 1) radius = words()['D'] * scale_ / 2;  // LinuxCNC's G41.1 gives the diameter itself.
    side_ = 0;
    if (!radius && (options_.zeroCompensation || (zero && !mayRunOn(NcLanguage::LinuxCnc))))
        return warnOnce("cutter compensation is taken as zero.");
    if (radius == 0) return;
    if (plane_ != Plane::XY || tilt_ || !rotary_.isZero(0) || toolAxis_)
        return leaveUnchecked("cutter compensation is followed only for an upright tool in XY. It is taken as zero.");
    side_ = radius.value_or(1) > 0 ? side : -side;
    reading_.program.entersSquare = !likelyLinuxCnc();
    shift_ = radius ? float(std::abs(*radius)) : kShiftByRadius;
    if (radius) return;
    if (runsOn(NcLanguage::LinuxCnc) && named == tool_) {
        warnOnce("the tool table is taken to hold the cutter's whole radius, by which the path is shifted.");
    } else if (zero) {
        reading_.program.mayNotCompensate = true;
        reading_.program.entersSquare = false;
        warnOnce("D0 is no shift on a Fanuc or a Haas, and the cutter's radius on LinuxCNC. The worse is judged.");
    } else {
        shift_ = kShiftUnknown;
    }
}

bool GcodeMachine::applyTableM(int code) {
    const auto switches = [code](const std::optional<CodePair>& codes, bool& state) {
        if (!codes || (code != 10 * codes->on && code != 10 * codes->off)) return false;
        state = code == 10 * codes->on;
        return true;
    };
    bool holds = tipControl_;
    bool known = switches(options_.table.tipControl, holds);
    holdTip(holds);
    for (std::size_t axis = 0; axis < clamped_.size(); ++axis) {
        if (!switches(options_.table.axes[axis].clamp, clamped_[axis])) continue;
        known = clampStated_[axis] = true;
    }
    return known;
}

/// An earlier program may have left the axis clamped.
void GcodeMachine::requireReleased(std::size_t axis) const {
    const std::optional<CodePair>& clamp = options_.table.axes[axis].clamp;
    if (exact() && clamp && (clamped_[axis] || !clampStated_[axis]))
        throw InputError(fmt::format("it turns the table before M{} has released its clamp", clamp->off));
}

double GcodeMachine::angleOf(int axis) const {
    const std::size_t which = axis == 2 ? 1 : 0;
    requireReleased(which);
    const RotaryAxis& counts = options_.table.axes[which];
    const double word = words()[char('A' + axis)];
    return incremental_ ? rotary_[axis] + counts.counted(word) : counts.reached(word);
}

/// Burin's programs for LinuxCNC give the machine's axes.
void GcodeMachine::requirePlainAxes() const {
    if (!tipControl_ || !reads(NcLanguage::LinuxCnc)) return;
    throw InputError(
        fmt::format("LinuxCNC is in tool-tip control; M{} must end it first", options_.table.tipControl.value().off));
}

void GcodeMachine::describeState(Block& block) {
    const bool feeds = block.move.kind != MoveKind::Rapid;
    // A Haas's tapping cycle starts the spindle by itself, and a Fanuc's after M29.
    const bool startsItself = taps() && (mayRunOn(NcLanguage::Haas) || (rigid_ && runsOn(NcLanguage::Fanuc)));
    block.spindleOn = (turning_ || startsItself) && speed_ > 0;
    block.reversed = block.spindleOn && !clockwise_ && !taps();
    block.speed = float(speed_);
    block.blending = blending_;
    block.side = std::int8_t(side_);
    block.shift = shift_;

    const bool risesByStep = incremental_ && words()['Z'] >= 0;
    const bool setsHeight = words().has('Z') && !risesByStep && axisUse_ != AxisUse::Machine;
    if (tool_ != 0 && lengthOf_ != tool_ && (feeds || setsHeight)) block.lengthOffset = lengthOf_;

    if (feeds && !block.spindleOn && stoppedByPause_ && !options_.control)
        warnOnce("the spindle is taken to stop at M0 and M1. Name the control if it is LinuxCNC or Grbl.");
}

}  // namespace burin
