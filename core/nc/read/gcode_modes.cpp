#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/nc/read/gcode_machine.h"

namespace burin {
namespace {

bool isAmong(int code, std::initializer_list<int> codes) { return std::ranges::find(codes, code) != codes.end(); }

[[noreturn]] void refuseCode(char letter, int code, std::string_view why = "is not understood") {
    throw InputError(fmt::format("{}{} {}", letter, formatNumber(code / 10.0), why));
}

}  // namespace

void GcodeMachine::warnOnce(std::string_view text) {
    if (exact()) throw InputError(std::string(text.substr(0, text.find_first_of(",."))));
    if (warned_.insert(text).second) reading_.warnings.push_back(fmt::format("Line {}: {}", line_, text));
}

void GcodeMachine::requireOwnWords() const {
    if (!words().plain) throw InputError("it is not in plain capitals and numbers");
    for (const int code : words().g)
        if (!isAmong(code, {0,   10,  20,  30,  40,  170, 180, 190, 200, 210, 400, 430, 490,
                            530, 540, 550, 560, 570, 580, 590, 610, 640, 800, 900, 911, 940}))
            refuseCode('G', code);
    for (const int code : words().m)
        if (!isAmong(code, {0, 20, 30, 50, 60, 70, 80, 90, 300})) refuseCode('M', code);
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
    for (const int code : words.g)  // The unit first, since other codes of the line have lengths.
        if (code == 200 || code == 210) scale_ = code == 200 ? 25.4 : 1;
    for (const int code : words.g) applyG(code);
    if (words.has('E') && !words.has('G')) throw InputError("the word E is not understood");
    if (words.has('F')) feed_ = words['F'] * (feedMode_ == FeedMode::InverseTime ? 1 : scale_);
    if (words.has('S')) speed_ = words['S'];
    if (words.has('T')) selected_ = int(words['T']);
    // Grbl has no M6: its tool is the one last named.
    const bool first = reading_.program.blocks.empty() && tool_ == 0 && (!exact() || reads(NcLanguage::Grbl));
    if (!changesTools_ && (!strict_ || first)) tool_ = selected_;
    if (std::ranges::count(words.m, 60) > 0) applyM(60);  // It stops the spindle, which the same line may start.
    for (const int code : words.m)
        if (code != 60) applyM(code);
    if (exact()) noteModes();
    move();
}

void GcodeMachine::setMotion(int code) {
    const auto isMotion = [](int each) { return each <= 30 || (each >= 730 && each <= 890 && each != 800); };
    if (std::ranges::count_if(words().g, isMotion) > 1) throw InputError("it has two kinds of motion");
    motion_ = code / 10;
    if (motion_ > 3) return;
    cycle_ = {};
    motionBeforeCycle_ = motion_;
}

void GcodeMachine::applyG(int code) {
    if (isAmong(code, {0, 10, 20, 30, 730, 740, 810, 820, 830, 840, 850, 860, 890})) {
        setMotion(code);
    } else if (code == 800) {
        const bool goesOn = !strict_ || reads(NcLanguage::Fanuc) || reads(NcLanguage::Haas);
        motion_ = goesOn ? motionBeforeCycle_ : -1;
        cycle_ = {};
    } else if (code == 170 || code == 180 || code == 190) {
        plane_ = code == 170 ? Plane::XY : code == 180 ? Plane::ZX : Plane::YZ;
    } else if (code == 900 || code == 910) {
        incremental_ = code == 910;
    } else if (code == 901 || code == 911) {
        absoluteCentres_ = code == 901;
    } else if (code == 930 || code == 940 || code == 950) {
        feedMode_ = code == 930 ? FeedMode::InverseTime : code == 940 ? FeedMode::PerMinute : FeedMode::PerTurn;
    } else if (code == 980 || code == 990) {
        backToStart_ = code == 980;
    } else if (code == 280 || code == 300 || code == 530) {
        axisUse_ = code == 530 ? AxisUse::Machine : AxisUse::Home;
    } else if (code == 640) {
        if (reads(NcLanguage::Fanuc) || reads(NcLanguage::Haas)) return;
        if (words()['P'] <= 0 && strict_) throw InputError("G64 without P rounds corners without bound");
        if (words()['P'] <= 0) warnOnce("G64 without P lets the control round corners by an amount that is not known.");
        const double merging = !exact() ? 0 : words().has('Q') ? words()['Q'] : words()['P'];
        reading_.program.blending = std::max(reading_.program.blending, (words()['P'] + merging) * scale_);
    } else if (code == 541 || code == 1540) {
        chooseWorkOffset(1000 + words()['P']);
    } else if (isAmong(code, {540, 550, 560, 570, 580, 590, 591, 592, 593})) {
        chooseWorkOffset(code / 10.0);
    } else if (!isAmong(code, {90, 150, 200, 210, 400, 430, 490, 610, 611, 921, 922, 970, 1030, 1870}) &&
               !applyPlaneG(code)) {
        applyRareG(code);
    }
}

void GcodeMachine::applyRareG(int code) {
    const bool shifts = words()['X'] != 0 || words()['Y'] != 0 || words()['Z'] != 0;
    if (code == 40 || code == 431 || (code == 520 && !shifts)) {  // A dwell, a tool's length, no shift.
        axisUse_ = AxisUse::Nothing;
    } else if (code == 410 || code == 420) {
        if (!options_.zeroCompensation && !(words().has('D') && words()['D'] == 0))
            refuseCode('G', code,
                       "shifts the path by a radius that only the control knows. If the path is the cutter's centre "
                       "and the register holds only wear, choose zero compensation");
        warnOnce("cutter compensation is taken as zero.");
    } else if (isAmong(code, {100, 160, 510, 520, 680, 920})) {
        refuseCode('G', code, "shifts, turns or scales the coordinates, which is not followed");
    } else if (!isAmong(code, {50, 51, 80, 500, 501}) || words().hasAny("XYZIJK")) {  // Look-ahead; scaling off.
        refuseCode('G', code);
    }
}

void GcodeMachine::chooseWorkOffset(double offset) {
    if (offset != workOffset_ && !reading_.program.blocks.empty())
        throw InputError("it changes to a second work offset, and only the control knows where that lies");
    workOffset_ = offset;
    offsetStated_ = true;
}

void GcodeMachine::applyM(int code) {
    const bool byHand = strict_ && (!exact() || reads(NcLanguage::Grbl));
    if (code == 60 || (code == 0 && byHand)) {  // At a pause too the operator may change the tool, and jog.
        tool_ = selected_;
        changesTools_ = true;
        turning_ &= code == 0;
        if (strict_) known_.reset();
        atHome_ = !strict_ || (atHome_ && code == 60);
    } else if (code <= 10 && exact() && !byHand && !reads(NcLanguage::LinuxCnc)) {  // A stop halts the spindle too.
        turning_ = false;
    } else if (code == 30 || code == 40 || code == 50 || code == 190) {
        turning_ = code == 30 || code == 40;
    } else if (code == 20 || code == 300) {
        ended_ = true;
    } else if (code == 4280) {
        refuseCode('M', code, "starts five-axis tool-tip control for rotary axes, which is not followed");
    } else if (isAmong(code, {970, 980, 990})) {
        refuseCode('M', code, "calls or leaves a subprogram, which is not followed");
    } else if (exact() && code % 10 == 0 && std::ranges::count(control_->otherMCodes, code / 10) > 0) {
        ranOwnCode_ = true;
    } else if (!isAmong(code, {0,   10,  70,  80,  90,  100, 110, 290, 310, 330, 480, 490, 500, 510,
                               520, 530, 620, 630, 640, 650, 660, 670, 680, 830, 840, 880, 890})) {
        refuseCode('M', code);  // Those are pauses, coolant, clamps, overrides and signals.
    }
}

}  // namespace burin
