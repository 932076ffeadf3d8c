#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/nc/read/gcode_machine.h"

namespace burin {
namespace {

constexpr WrittenCode kPause = 0, kOptionalPause = 1, kEnd = 2, kEndAndRewind = 30, kToolChange = 6;
constexpr WrittenCode kSpindleForward = 3, kSpindleReverse = 4, kSpindleStop = 5, kSpindleOrient = 19;
constexpr WrittenCode kMist = 7, kFlood = 8, kCoolantOff = 9, kRigidTapping = 29;

/// Whether an M code leaves the path and the spindle as they are.
bool changesNoMove(int code) {
    return isAmong(code, {kMist, kFlood, kCoolantOff, 83, 84, 88, 89}) ||  // Coolant and air.
           isAmong(code, {10, 11}) ||                                      // An axis's clamp.
           isAmong(code, {31, 33}) ||                                      // The chip conveyor.
           isAmong(code, {48, 49, 50, 51, 52, 53}) ||                      // Overrides.
           isAmong(code, {62, 63, 64, 65, 66, 67, 68});                    // Signals.
}

/// Whether a G code is a rapid, a line, an arc or in the range of the canned cycles.
bool isMotionCode(int code) {
    constexpr WrittenCode kLastArc = 3, kFirstCycle = 73, kLastCycle = 89, kCancelCycle = 80;
    return code <= kLastArc.tenths ||
           (code >= kFirstCycle.tenths && code <= kLastCycle.tenths && !isCode(code, kCancelCycle));
}

[[noreturn]] void refuseCode(char letter, int code) {
    throw InputError(fmt::format("{}{} is not understood", letter, formatNumber(code / 10.0)));
}

}  // namespace

void GcodeMachine::warnOnce(std::string_view text) {
    if (exact()) throw InputError(std::string(text.substr(0, text.find_first_of(",."))));
    if (warned_.emplace(text).second) reading_.warnings.push_back(fmt::format("Line {}: {}", line_, text));
}

void GcodeMachine::requireOwnWords() const {
    if (!words().plain) throw InputError("it is not in plain capitals and numbers");
    for (const int code : words().g)
        if (!isAmong(code, {0,  1,  2,  3,  4,  17, 18, 19, 20, 21, 40,   43, 49, 53,
                            54, 55, 56, 57, 58, 59, 61, 64, 80, 90, 91.1, 93, 94}))
            refuseCode('G', code);
    for (const int code : words().m)
        if (!isAmong(code, {kPause, kEnd, kSpindleForward, kSpindleStop, kToolChange, kMist, kFlood, kCoolantOff,
                            kEndAndRewind}))
            refuseCode('M', code);
}

void GcodeMachine::execute(const GcodeWords& words, int line) {
    words_ = &words;
    line_ = line;
    constexpr std::uint32_t kOwnLetters = letterMask("ABCFGHIJKMNPQSTXYZ");
    const std::uint32_t strange =
        words.given & ~(strict_ && !exact() ? kOwnLetters : kOwnLetters | letterMask("DELOR"));
    if (strange != 0)
        throw InputError(fmt::format("the word {} is not understood", char('A' + std::countr_zero(strange))));
    if (strict_ && !exact()) requireOwnWords();
    numbered_ |= words.has('O');
    if (words.optional) warnOnce("lines that start with a slash are read as if they run.");
    if (numbered_ && words.wholeAxis && !exact())
        warnOnce("a coordinate has no decimal point. It is read in whole units, but a Fanuc may take thousandths.");

    axisUse_ = AxisUse::Motion;
    if (words.has('D')) radiusRegister_ = int(words['D']);
    for (const int code : words.g)  // The unit first, since other codes of the line have lengths.
        if (isAmong(code, {20, 21})) scale_ = isCode(code, 20) ? 25.4 : 1;
    if (words.hasG(90) || words.hasG(91)) incremental_ = words.hasG(91);
    for (const int code : words.g) applyG(code);
    const bool signals = std::ranges::any_of(words.m, [](int code) { return isAmong(code, {66, 67, 68}); });
    if (words.has('E') && !words.has('G') && !signals) throw InputError("the word E is not understood");
    if (words.has('F')) feed_ = words['F'] * (feedMode_ == FeedMode::InverseTime ? 1 : scale_);
    // With G50 it is the spindle's limit, and with M19 its angle.
    const bool otherS = words.m.empty() ? words.hasG(50) : std::ranges::count(words.m, kSpindleOrient.tenths) > 0;
    if (words.has('S') && !otherS) speed_ = words['S'];
    if (words.has('T')) selected_ = int(words['T']);
    // Grbl has no M6: its tool is the one last named.
    const bool first = reading_.program.blocks.empty() && tool_ == 0 && (!exact() || reads(NcLanguage::Grbl));
    if (!changesTools_ && (!strict_ || first)) tool_ = selected_;
    // The tool change first: it stops the spindle, which the same line may start.
    if (std::ranges::count(words.m, kToolChange.tenths) > 0) applyM(kToolChange.tenths);
    for (const int code : words.m)
        if (!isCode(code, kToolChange)) applyM(code);
    applyLength();
    if (exact()) noteModes();
    move();
    if (words.corner) breakCorner(*words.corner);
}

void GcodeMachine::setMotion(int code) {
    if (std::ranges::count_if(words().g, isMotionCode) > 1) throw InputError("it has two kinds of motion");
    motion_ = isCode(code, 84.3) ? 74 : code / 10;
    rigid_ |= isAmong(code, {84.2, 84.3});
    if (motion_ > 3) return;
    cycle_ = {};
    motionBeforeCycle_ = motion_;
}

void GcodeMachine::applyG(int code) {
    if (isAmong(code, {0, 1, 2, 3, 73, 74, 76, 77, 81, 82, 83, 84, 84.2, 84.3, 85, 86, 87, 88, 89})) {
        setMotion(code);
    } else if (isCode(code, 80)) {
        const bool goesOn = !strict_ || reads(NcLanguage::Fanuc) || reads(NcLanguage::Haas);
        motion_ = goesOn ? motionBeforeCycle_ : -1;
        cycle_ = {};
        rigid_ = false;
    } else if (isAmong(code, {17, 18, 19})) {
        plane_ = isCode(code, 17) ? Plane::XY : isCode(code, 18) ? Plane::ZX : Plane::YZ;
    } else if (isAmong(code, {15, 16})) {
        polar_ = {.on = isCode(code, 16)};
    } else if (isAmong(code, {90.1, 91.1})) {
        absoluteCentres_ = isCode(code, 90.1);
    } else if (isAmong(code, {93, 94, 95})) {
        feedMode_ = isCode(code, 93)   ? FeedMode::InverseTime
                    : isCode(code, 94) ? FeedMode::PerMinute
                                       : FeedMode::PerTurn;
    } else if (isAmong(code, {98, 99})) {
        backToStart_ = isCode(code, 98);
    } else if (isAmong(code, {28, 30, 53})) {
        axisUse_ = isCode(code, 53) ? AxisUse::Machine : AxisUse::Home;
    } else if (isCode(code, 64)) {
        if (runsOn(NcLanguage::Fanuc) || runsOn(NcLanguage::Haas)) return;
        if (words()['P'] <= 0 && strict_) throw InputError("G64 without P rounds corners without bound");
        if (words()['P'] <= 0)
            leaveUnchecked("G64 without P lets the control round corners by an amount that is not known.");
        const double merging = !exact() ? 0 : words().has('Q') ? words()['Q'] : words()['P'];
        allowBlending(words()['P'] + merging);
    } else if (isAmong(code, {61, 61.1, 187})) {
        allowBlending(words()['E']);
    } else if (isAmong(code, {43.4, 43.5, 234})) {
        holdTip(true);
        byVector_ = isCode(code, 43.5);
    } else if (isAmong(code, {43, 49})) {
        if (mayRunOn(NcLanguage::Fanuc) ? !options_.table.tipControl : runsOn(NcLanguage::Haas)) holdTip(false);
    } else if (isCode(code, 40)) {
        side_ = 0;
    } else if (isAmong(code, {54.1, 154})) {
        chooseWorkOffset(1000 + words()['P']);
    } else if (isAmong(code, {54, 55, 56, 57, 58, 59, 59.1, 59.2, 59.3})) {
        chooseWorkOffset(code / 10.0);
    } else if (code >= 1100 && code <= 1290 && code % 10 == 0) {  // Haas's G110 to G129.
        chooseWorkOffset(891 + code / 10.0);
    } else if (!isAmong(code, {9, 20, 21, 67, 90, 91, 97, 103}) && !applyPlaneG(code) && !applyFrameG(code)) {
        applyRareG(code);
    }
}

void GcodeMachine::applyRareG(int code) {
    if (isAmong(code, {4, 28.1, 30.1, 43.1})) {  // A dwell, the place of home, a tool's length.
        axisUse_ = AxisUse::Nothing;
    } else if (isCode(code, 33.1)) {
        tapRigidly();
    } else if (isAmong(code, {41, 42, 41.1, 42.1})) {
        startCompensation(code);
    } else if (isAmong(code, {31, 35, 36, 37, 38.2, 38.3, 38.4, 38.5})) {
        leaveUnchecked("probing moves are not checked, as only the machine knows where they end.");
        for (int axis = 0; axis < 3; ++axis) known_[axis] = known_[axis] && !words().has(char('X' + axis));
        axisUse_ = AxisUse::Nothing;
    } else if (isAmong(code, {47, 150}) && mayRunOn(NcLanguage::Haas)) {
        leaveUnchecked(fmt::format("the control works out the moves of G{}, and they are not checked.", code / 10));
        axisUse_ = AxisUse::Nothing;
    } else if (isAmong(code, {12, 13, 70, 71, 72}) && mayRunOn(NcLanguage::Haas) && words().has('I')) {
        axisUse_ = AxisUse::Shape;
    } else if (!isAmong(code, {5, 5.1, 5.4, 8, 62, 63, 130, 131}) || (words().hasAny("XYZIJK") && code < 600)) {
        refuseCode('G', code);  // Those that pass choose look-ahead, and how corners are taken.
    }
}

void GcodeMachine::applyM(int code) {
    if (applyTableM(code)) return;
    const bool byHand = strict_ && (!exact() || reads(NcLanguage::Grbl));
    if (isCode(code, kToolChange) || (isCode(code, kPause) && byHand)) {
        changeTool(isCode(code, kPause));  // At a pause too the operator may change the tool.
    } else if (isAmong(code, {kPause, kOptionalPause})) {
        pause();
    } else if (isAmong(code, {kSpindleForward, kSpindleReverse, kSpindleStop, kSpindleOrient})) {
        turning_ = isAmong(code, {kSpindleForward, kSpindleReverse});
        clockwise_ = !isCode(code, kSpindleReverse);
        stoppedByPause_ = false;
    } else if (isCode(code, kRigidTapping)) {
        rigid_ = true;
    } else if (isAmong(code, {kEnd, kEndAndRewind})) {
        ended_ = true;
    } else if (isAmong(code, {428, 429}) && !strict_) {
        holdTip(isCode(code, 428));
    } else if (exact() && code % 10 == 0 && std::ranges::count(control_->otherMCodes, code / 10) > 0) {
        ranOwnCode_ = true;
    } else if (!changesNoMove(code)) {
        if (isAmong(code, {97, 98, 99}))
            throw InputError("it calls or leaves a subprogram, which is not followed here");
        if (strict_) refuseCode('M', code);
        leaveUnchecked(fmt::format("only the machine's builder knows what M{} does. It is taken to move nothing.",
                                   formatNumber(code / 10.0)));
    }
}

}  // namespace burin
