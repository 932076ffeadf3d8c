// The codes and variables that shift, turn and scale a program's coordinates.
#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/nc/read/gcode_machine.h"

namespace burin {
namespace {

constexpr double kFramedArcDeviation = 2e-4;
constexpr int kFirstOriginVariable = 5221, kVariablesPerOrigin = 20, kUsualOrigins = 6;

/// By the P of G10 L2.
double offsetNumbered(double number) { return number <= 6 ? 53 + number : (584 + number) / 10; }

Transform about(const Vec3& centre, const Eigen::Matrix3d& change) {
    return Eigen::Translation3d(centre) * Transform(change) * Eigen::Translation3d(-centre);
}

/// The offset and the axis whose origin a variable holds.
std::optional<std::pair<double, int>> originInVariable(int number) {
    const int index = (number - kFirstOriginVariable) / kVariablesPerOrigin;
    const int axis = (number - kFirstOriginVariable) % kVariablesPerOrigin;
    if (number < kFirstOriginVariable || index >= kUsualOrigins || axis > 2) return std::nullopt;
    return std::pair(54.0 + index, axis);
}

}  // namespace

void GcodeMachine::reframe() {
    constexpr double kLeastScale = 1e-3, kFarthest = 1e7;
    Transform now = frames_.toPart();
    const Vec3 scales = now.linear().colwise().norm();
    if (!(scales.minCoeff() > kLeastScale && scales.maxCoeff() < 1 / kLeastScale &&
          now.translation().norm() < kFarthest))
        throw InputError("it scales or shifts the coordinates beyond reason");
    framed_ = !now.matrix().isIdentity(1e-12);
    if (!framed_) now.setIdentity();
    const Transform change = now.inverse() * frame_;
    frame_ = now;
    const std::bitset<3> before = known_;
    for (int axis = 0; axis < 3; ++axis)
        for (int from = 0; from < 3; ++from)
            if (!before[from] && std::abs(change(axis, from)) > 1e-12) known_[axis] = false;
    if (cycle_.startZ) cycle_.startZ = *cycle_.startZ + (change * at_ - at_).z();
    at_ = change * at_;
}

void GcodeMachine::chooseWorkOffset(double offset) {
    if (strict_ && offset != frames_.chosen() && !reading_.program.blocks.empty())
        throw InputError("it changes to a second work offset, and only the control knows where that lies");
    frames_.choose(offset);
    offsetStated_ = true;
    reframe();
}

void GcodeMachine::frameLastBlock() {
    Block& block = reading_.program.blocks.back();
    block.from = frame_ * block.from;
    block.move.to = frame_ * block.move.to;
    block.move.centre = frame_ * block.move.centre;
    if (frame_.linear().topLeftCorner<2, 2>().determinant() > 0) return;
    block.side = std::int8_t(-block.side);
    if (block.move.curve != Curve::Line)
        block.move.curve = block.move.curve == Curve::Clockwise ? Curve::Anticlockwise : Curve::Clockwise;
}

void GcodeMachine::addArc(const Move& move) {
    const Eigen::Matrix3d& change = frame_.linear();
    const bool level = std::abs(change(2, 0)) + std::abs(change(2, 1)) < 1e-12 &&
                       std::abs(change.col(0).norm() - change.col(1).norm()) < 1e-12 &&
                       std::abs(change.col(0).dot(change.col(1))) < 1e-12;
    if (!framed_ || change.isIdentity(1e-12) || (level && move.plane == Plane::XY)) return add(move, true, {});
    Pass ends;
    appendChords(at_, move, kFramedArcDeviation, ends);
    for (const Vec3& end : ends) add({.to = end}, true, {});
}

Vec3 GcodeMachine::centreOfLine() const {
    Vec3 centre = at_;
    for (int axis = 0; axis < 3; ++axis) {
        if (words().has(char('X' + axis)))
            centre[axis] = words()[char('X' + axis)] * scale_;
        else if (!known_[axis] && axis < 2)
            throw InputError("it turns or scales about the tool's place, which is not known");
    }
    return centre;
}

/// At a place that is not known, the tool is taken to have been touched off on the part.
void GcodeMachine::touchOff(std::optional<double> offset) {
    std::array<std::optional<double>, 3> wanted;
    for (int axis = 0; axis < 3; ++axis) {
        if (!words().has(char('X' + axis))) continue;
        const double given = words()[char('X' + axis)] * scale_;
        if (known_[axis]) {
            wanted[axis] = given;
            if (!offset) frames_.preset[axis] += at_[axis] - given;
        } else if (offset.value_or(frames_.chosen()) == frames_.chosen()) {
            if (!reading_.program.blocks.empty())
                leaveUnchecked("the origin is set where only the control knows. It is taken to stay where it was.");
            at_[axis] = given;
            known_[axis] = true;
        }
    }
    if (offset) frames_.touchOff(*offset, at_, wanted);
}

void GcodeMachine::setTableEntry() {
    const double kind = words()['L'], number = words()['P'];
    if (kind != 2 && kind != 20) {
        const bool radius = words().has('R') && (kind == 12 || kind == 13 || (kind == 1 && likelyLinuxCnc()));
        if (!radius || words().hasAny("XYZ"))
            leaveUnchecked("G10 changes a tool's length or a setting of the control, which is not followed.");
        if (radius) (kind == 13 ? wear_ : radii_)[int(number)] = words()['R'] * scale_;
        return;
    }
    const bool extra = kind == 20 && likelyTaped();
    if (number < 0 || number != std::round(number) || (!extra && number > 9))
        throw InputError("the P of G10 names no work offset");
    if (number == 0 && likelyTaped())
        return leaveUnchecked("G10 changes the offset that is common to all, which is not followed.");
    const double offset = extra ? 1000 + number : number == 0 ? frames_.chosen() : offsetNumbered(number);
    if (kind == 20 && !extra) return touchOff(offset);
    const bool steps = incremental_ && likelyTaped();
    for (int axis = 0; axis < 3; ++axis) {
        if (!words().has(char('X' + axis))) continue;
        const double given = words()[char('X' + axis)] * scale_;
        steps ? frames_.moveOrigin(offset, axis, given) : frames_.setOrigin(offset, axis, given);
    }
    if (words().has('R')) frames_.turnOffset(offset, words()['R']);
}

void GcodeMachine::turnCoordinates() {
    if (words().hasAny("IJK")) throw InputError("G68 is understood only as a turn in the working plane");
    if (incremental_) warnOnce("under G91, the R of G68 is taken to add to the turn so far.");
    turnedBy_ = words()['R'] + (incremental_ ? turnedBy_ : 0);
    frames_.turn.setIdentity();
    reframe();
    frames_.turn = about(centreOfLine(), turnAbout(axesOf(plane_).normal, turnedBy_));
}

/// Fanuc counts a factor in thousandths.
void GcodeMachine::scaleCoordinates() {
    const auto factor = [&](char letter) {
        const double given = words().has(letter) ? words()[letter] : words().has('P') ? words()['P'] : 1;
        return std::abs(given) >= 100 ? given / 1000 : given;
    };
    if (!words().hasAny("IJKP")) leaveUnchecked("G51 scales by a setting of the control. It is taken as 1.");
    frames_.scale.setIdentity();
    reframe();
    frames_.scale = about(centreOfLine(), Vec3(factor('I'), factor('J'), factor('K')).asDiagonal());
}

void GcodeMachine::mirrorCoordinates(bool on) {
    for (int axis = 0; axis < 3; ++axis) {
        if (!words().has(char('X' + axis)) && (on || words().hasAny("XYZ"))) continue;
        frames_.mirror(axis, axis) = on ? -1 : 1;
        frames_.mirror(axis, 3) = on ? 2 * words()[char('X' + axis)] * scale_ : 0;
    }
}

bool GcodeMachine::applyFrameG(int code) {
    if (!isAmong(code, {10, 50, 50.1, 51, 51.1, 52, 68, 92, 92.1, 92.2, 92.3, 100, 101})) return false;
    if (isCode(code, 10)) {
        setTableEntry();
    } else if (isCode(code, 52)) {  // LinuxCNC keeps this and G92 in one place.
        for (int axis = 0; axis < 3; ++axis)
            if (words().has(char('X' + axis)))
                (likelyLinuxCnc() ? frames_.preset : frames_.shift)[axis] = words()[char('X' + axis)] * scale_;
    } else if (isCode(code, 92)) {
        touchOff(std::nullopt);
    } else if (isAmong(code, {92.1, 92.2, 92.3})) {
        const Vec3 kept = std::exchange(suspendedPreset_, isCode(code, 92.2) ? frames_.preset : Vec3::Zero());
        if (!isCode(code, 92.3) || !kept.isZero(0)) frames_.preset = isCode(code, 92.3) ? kept : Vec3::Zero();
    } else if (isCode(code, 68)) {
        turnCoordinates();
    } else if (isCode(code, 51)) {
        scaleCoordinates();
    } else if (isCode(code, 50)) {
        if (words().hasAny("XYZ")) throw InputError("G50 with an axis word is not understood");
        frames_.scale.setIdentity();
    } else {
        mirrorCoordinates(isAmong(code, {51.1, 101}));
    }
    if (!isAmong(code, {50, 92.1, 92.2, 92.3})) axisUse_ = AxisUse::Nothing;
    reframe();
    return true;
}

GcodeValue GcodeMachine::variableOfControl(const std::string& name, std::string_view mark) {
    if (const auto given = options_.values.variables.find(name); given != options_.values.variables.end())
        return given->second;
    if (name == "<_METRIC>" || name == "<_IMPERIAL>") return double((scale_ == 1) == (name == "<_METRIC>"));
    if (name == "4003") return incremental_ ? 91 : 90;
    if (name == "4120" || name == "5400" || name == "<_CURRENT_TOOL>") return tool_;
    if (name == "4109" || name == "<_FEED>") return feed_ / scale_;
    for (int axis = 0; axis < 3; ++axis) {
        const std::array places{std::to_string(5001 + axis), std::to_string(5041 + axis), std::to_string(5420 + axis),
                                fmt::format("<_{}>", char('X' + axis))};
        if (known_[axis] && std::ranges::count(places, name) > 0) return position(axis);
    }
    // The value cancels out where a program adds to an origin.
    if (const auto origin = originInVariable(int(std::clamp(parseNumber(name).value_or(0), 0.0, 1e6))))
        return frames_.originOf(origin->first, origin->second) / scale_;
    leaveUnchecked(fmt::format("only the control knows {}{}. It is taken as zero.", mark, name));
    return std::nullopt;
}

void GcodeMachine::setVariableOfControl(int number, double value) {
    constexpr int kAlarm = 3000, kLastOfSwitches = 3012, kLastSignal = 1200;
    if (const auto origin = originInVariable(number)) {
        frames_.moveOrigin(origin->first, origin->second,
                           value * scale_ - frames_.originOf(origin->first, origin->second));
        reframe();
        leaveUnchecked("a variable moves a work origin. Its old value is taken as zero where the program gave none.");
    } else if (number == kAlarm) {
        leaveUnchecked("the program stops with an alarm, so the rest is not checked.");
        ended_ = true;
    } else if (number > kLastSignal && (number < kAlarm || number > kLastOfSwitches)) {
        leaveUnchecked(fmt::format("#{} belongs to the control. What setting it does is not checked.", number));
    }
}

}  // namespace burin
