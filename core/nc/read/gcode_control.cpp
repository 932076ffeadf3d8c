// The state of a control beyond its motion: tilted planes, the table, and what an exact reading demands.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/base/error.h"
#include "core/machine/kinematics.h"
#include "core/nc/read/gcode_machine.h"
#include "core/toolpath/table_axes.h"

namespace burin {
namespace {

constexpr double kSquareWithin = 1e-5;
constexpr double kTiltedArcDeviation = 2e-4;

}  // namespace

Eigen::Matrix3d turnAbout(int axis, double angle) {
    const int u = (axis + 1) % 3;
    const int v = (axis + 2) % 3;
    Eigen::Matrix3d turn = Eigen::Matrix3d::Identity();
    turn(u, u) = turn(v, v) = std::cos(radians(angle));
    turn(v, u) = std::sin(radians(angle));
    turn(u, v) = -turn(v, u);
    return turn;
}

std::optional<double> GcodeMachine::position(int axis) const {
    return known_[axis] ? std::optional(at_[axis] / scale_) : std::nullopt;
}

void GcodeMachine::retract() {
    known_.reset();
    atHome_ = risen_ = true;
}

void GcodeMachine::dwell(double seconds) {
    if (exact() && !reading_.program.blocks.empty()) reading_.program.blocks.back().dwell += float(seconds);
}

void GcodeMachine::setPlane(const std::optional<Transform>& toPart) {
    if (toPart && control_ != nullptr && !control_->rotary)
        throw InputError("it tilts the working plane, and the machine has three axes");
    const Transform before = tilt_.value_or(Transform::Identity());
    tilt_ = toPart;
    if (toPart && framed_) tilt_ = frame_ * *toPart * frame_.inverse();  // It tilts about the shifted origin.
    const Transform change = (tilt_.value_or(Transform::Identity()) * frame_).inverse() * before * frame_;
    stateChanged_ = true;
    if (change.matrix().isIdentity(1e-12)) return;
    if (known_.all() && !strict_)
        at_ = change * at_;
    else
        known_.reset();
}

void GcodeMachine::turnToPlane() {
    const Eigen::Matrix3d wanted = tilt_ ? Eigen::Matrix3d(tilt_->linear()) : Eigen::Matrix3d::Identity();
    const bool there = tilt_ ? (wanted.col(2) - table_.col(2)).isZero(kSquareWithin) : table_.isIdentity(1e-12);
    if (there && (tableSet_ || !strict_)) return;
    if (!atHome_) throw InputError("the table turns while the tool is not at the top of its travel");
    for (std::size_t axis = 0; axis < clamped_.size(); ++axis) requireReleased(axis);
    table_ = wanted;
    tableByPlane_ = tableSet_ = stateChanged_ = true;
    known_.reset();
}

void GcodeMachine::followRotaries() {
    requirePlainAxes();
    toolAxis_.reset();
    if (tilt_) throw InputError("it turns a rotary axis while a tilted plane is in force");
    if (control_ != nullptr && !atHome_ && !known_[2])
        throw InputError("the table turns while the tool is at a height that the program has not given");
    table_ = Kinematics::toPart(rotary_);
    tableByPlane_ = false;
    tableSet_ = stateChanged_ = true;
    if (atHome_ && !known_[2] && rotary_ != rotaryBefore_) known_.reset();
}

bool GcodeMachine::applyPlaneG(int code) {
    if (isCode(code, 68.2)) {
        if (words()['P'] != 0 || incremental_) throw InputError("G68.2 is understood only with absolute Euler angles");
        Transform plane(turnAbout(2, words()['I']) * turnAbout(0, words()['J']) * turnAbout(2, words()['K']));
        plane.translation() = Vec3(words()['X'], words()['Y'], words()['Z']) * scale_;
        setPlane(plane);
        axisUse_ = AxisUse::Nothing;
    } else if (isCode(code, 53.1)) {
        if (!tilt_) throw InputError("G53.1 has no tilted plane to turn to");
        turnToPlane();
    } else if (isCode(code, 254)) {
        setPlane(Transform(table_));
    } else if (isAmong(code, {69, 255})) {
        setPlane(std::nullopt);
        if (std::exchange(turnedBy_, 0) != 0) frames_.turn.setIdentity();
        reframe();
    } else {
        return false;
    }
    return true;
}

void GcodeMachine::requireSquare() const {
    if (tilt_ && !(tilt_->linear().col(2) - table_.col(2)).isZero(kSquareWithin))
        throw InputError("it moves before the tool has been turned square to the tilted plane");
    if (!tilt_ && !tipControl_ && (tableByPlane_ || !options_.rotary) && !table_.isIdentity(1e-9))
        throw InputError("it moves with a rotary axis turned and no tilted plane in force, which is not followed");
}

void GcodeMachine::turnLastBlock() {
    std::vector<Block>& blocks = reading_.program.blocks;
    Block block = blocks.back();
    BlockSource source = reading_.sources.back();
    blocks.pop_back();
    reading_.sources.pop_back();
    Pass ends{block.from};
    appendChords(block.from, block.move, kTiltedArcDeviation, ends);
    const Transform& toPart = tilt_.value();
    block.rotaryFrom = block.rotaryTo = Vec3::Zero();
    block.move.curve = Curve::Line;
    block.move.axis = toPart.linear().col(2);
    source.plain = source.restatable = false;
    for (std::size_t i = 1; i < ends.size(); ++i) {
        block.from = toPart * ends[i - 1];
        block.move.to = toPart * ends[i];
        blocks.push_back(block);
        reading_.sources.push_back(source);
    }
}

void GcodeMachine::holdTip(bool on) {
    if (std::exchange(tipControl_, on) == on) return;
    byVector_ = false;
    if (rotary_.isZero(0) && !toolAxis_) return;
    if (known_.all() && !toolAxis_ && options_.table.linkage.isPlain()) {
        at_ = on ? Vec3(table_ * at_) : Vec3(table_.transpose() * at_);
    } else {
        known_.reset();
        atHome_ |= !strict_;
    }
    toolAxis_.reset();
}

void GcodeMachine::aimTool(const Vec3& axis) {
    if (!tipControl_) throw InputError("a tool axis is given without tool-tip control");
    if (axis.norm() < 1e-6) throw InputError("the tool axis has no length");
    toolAxis_ = axis.normalized();
    rotary_ = rotaryBefore_ = Vec3::Zero();
    table_.setIdentity();
}

void GcodeMachine::followTipControl() {
    std::vector<Block>& blocks = reading_.program.blocks;
    Block block = blocks.back();
    blocks.pop_back();
    block.move.axis = toolAxis_.value_or(Vec3::UnitZ());
    appendInTableAxes(block, {.tipControl = true}, blocks);
    if (strict_) return;
    reading_.sources.back().plain = false;
    reading_.sources.resize(blocks.size(), reading_.sources.back());
}

void GcodeMachine::noteModes() {
    stateChanged_ |= words().hasAny("HMS");
    for (const int code : words().g) {
        if (isAmong(code, {0, 1, 2, 3})) continue;
        stateChanged_ = true;
        stated_.insert(code);
    }
    for (const int code : words().m) {
        if (isAmong(code, {7, 8, 9})) coolants_[0] = !isCode(code, 9);
        if (isAmong(code, {83, 84})) coolants_[1] = isCode(code, 83);
        if (isAmong(code, {88, 89})) coolants_[2] = isCode(code, 88);
    }
}

void GcodeMachine::requireStated(const Move& move) const {
    const auto need = [&](std::initializer_list<WrittenCode> codes, std::string_view what) {
        if (std::ranges::none_of(codes, [&](WrittenCode code) { return stated_.contains(code.tenths); }))
            throw InputError(fmt::format("it moves before the program has stated {}", what));
    };
    if (move.curve != Curve::Line) need({17, 18, 19}, "the plane of its arcs");
    if (!stateChanged_) return;
    if (ended_) throw InputError("it moves after the program's end");
    need({20, 21}, "its unit");
    need({90}, "that its coordinates are absolute");
    need({94}, "that its feeds are per minute");
    if (reads(NcLanguage::LinuxCnc)) need({61, 61.1, 64}, "how far corners may be rounded");
    if (!offsetStated_) throw InputError("it moves before the program has stated a work offset");
    if (!reads(NcLanguage::Grbl) && (tool_ == 0 || lengthOf_ != tool_))
        throw InputError(tool_ == 0 ? "it moves before a tool is loaded"
                                    : fmt::format("it moves without the length offset of T{}", tool_));
}

void GcodeMachine::recordState() {
    if (!std::exchange(stateChanged_, false)) return;
    const auto held = [&](std::size_t axis) { return clamped_[axis] || !options_.table.axes[axis].clamp; };
    states_.push_back({.firstBlock = reading_.program.blocks.size(),
                       .toPart = tilt_.value_or(Transform(table_)),
                       .inPlane = tilt_.has_value(),
                       .tableSet = tableSet_,
                       .speed = !turning_    ? 0
                                : clockwise_ ? speed_
                                             : -speed_,
                       .coolant = ranOwnCode_ ? std::nullopt : std::optional(coolants_.any()),
                       .workOffset = frames_.chosen(),
                       .unit = scale_,
                       .clamped = held(0) && held(1)});
}

void GcodeMachine::goHomeExactly() {
    const bool viaNowhere = incremental_ && words()['X'] == 0 && words()['Y'] == 0 && words()['Z'] == 0;
    if (axisUse_ == AxisUse::Home && words().hasAny("XYZ") && !viaNowhere)
        throw InputError("it goes home by way of a point; write G91 G28 Z0.");
    if (axisUse_ == AxisUse::Machine && incremental_) throw InputError("G53 needs absolute coordinates");
    if (axisUse_ == AxisUse::Machine && motion_ != 0 && !reads(NcLanguage::Fanuc))
        throw InputError("a move in machine coordinates is understood only as a rapid");
    if (!atHome_ && (words().hasAny("XY") || !words().has('Z')))
        throw InputError("it goes across in machine coordinates before it has risen to the top");
    retract();
}

}  // namespace burin
