// Canned hole cycles, with the words and defaults over which the controls differ.
#include <utility>

#include "core/base/error.h"
#include "core/nc/read/gcode_machine.h"

namespace burin {
namespace {

constexpr double kPeckGap = 0.254;  ///< How far short of the last peck the drill returns, as LinuxCNC has it.
constexpr double kMostStrokes = 1e4;

}  // namespace

/// Of the two returns the lower is the worse, since a tool rises without end.
bool GcodeMachine::returnsToStart(bool matters) {
    if (backToStart_) return *backToStart_;
    if (matters && !options_.control)
        warnOnce(
            "the cycle states neither G98 nor G99. It is taken to return to R, as on LinuxCNC, which is the worse "
            "reading. Name the control if yours returns to the height of the start.");
    return runsOn(NcLanguage::Fanuc) || runsOn(NcLanguage::Haas);
}

/// K counts repeats on a Fanuc. A Haas takes it as a peck's depth, and drills once.
int GcodeMachine::repeatsOfCycle() {
    double repeats = words().has('L') ? words()['L'] : 1;
    if (words().has('K') && !runsOn(NcLanguage::Haas)) {
        if (runsOn(NcLanguage::LinuxCnc)) throw InputError("LinuxCNC takes no K in a drilling cycle");
        const double count = words()['K'];
        const bool counts = !words().hasAny("IL") && count == std::round(count);
        if (runsOn(NcLanguage::Fanuc) || (counts && count != 0))
            repeats = count;
        else if (counts)
            warnOnce("K0 skips the hole on a Fanuc, but not on a Haas. It is drilled, which is the worse reading.");
        if (!options_.control && incremental_ && counts && count != 1 && pecks())
            leaveUnchecked(
                "K repeats the cycle on a Fanuc and is a peck's depth on a Haas, so the holes that follow lie "
                "elsewhere on one of them. Name the control to have them checked.");
    }
    if (repeats < 0 || repeats > kMostStrokes || repeats != std::round(repeats))
        throw InputError("a drilling cycle's number of repeats is not understood");
    return int(repeats);
}

void GcodeMachine::takeCycleWords() {
    const bool shrinkingPecks = pecks() && mayRunOn(NcLanguage::Haas);
    const bool movesAside = motion_ == 76 || motion_ == 77 || motion_ == 87;
    if (words().hasAny("IJ") && !shrinkingPecks && !movesAside && !(taps() && !words().has('I')))
        throw InputError("a drilling cycle with I or J is not understood");
    if (!cycle_.startZ) cycle_.startZ = known_[2] ? at_.z() : kInfinity;
    if (words().has('R')) cycle_.r = words()['R'] * scale_;
    if (words().has('Z')) cycle_.z = words()['Z'] * scale_;
    if (words().hasAny("IQ")) cycle_.q = words()[words().has('I') ? 'I' : 'Q'] * scale_;
    if (words().has('I')) {
        cycle_.decrease = words()['J'] * scale_;
        cycle_.leastPeck = words()['K'] * scale_;
    }
    if (!cycle_.r || !cycle_.z) throw InputError("a drilling cycle needs R and Z");
}

void GcodeMachine::drill(const std::vector<Vec2>& pattern) {
    if (plane_ != Plane::XY) throw InputError("a drilling cycle is understood only along Z");
    const bool placed = (known_[0] || words().has('X')) && (known_[1] || words().has('Y'));
    takeCycleWords();
    const double start = cycle_.startZ.value();  // Infinite from the top of the travel.
    if (!known_.all() && (strict_ || !placed))
        throw InputError("a drilling cycle starts from a place that is not known");
    if (incremental_ && start == kInfinity) throw InputError("a drilling cycle counts from a height that is not known");
    const double top = cycle_.r.value() + (incremental_ ? start : 0);
    const double bottom = cycle_.z.value() + (incremental_ ? top : 0);
    const bool boresBack = motion_ == 77 || motion_ == 87;
    const double clear = boresBack ? start : returnsToStart(start > top) ? std::max(top, start) : top;
    if (boresBack) leaveUnchecked("back boring is not checked, as the bar passes the hole off its centre.");
    if (motion_ == 76) warnOnce("the bar's step aside in G76 is left out, as its cutting edge is turned away for it.");
    if (bottom > top && !boresBack) throw InputError("a drilling cycle's Z is above its R");
    const int repeats = pattern.empty() ? repeatsOfCycle() : int(pattern.size());
    const auto goOver = [&](int hole, double height) {
        Vec3 over = at_;
        std::bitset<3> known = known_;
        pattern.empty() ? aim(over, known) : void(over.head<2>() = pattern[std::size_t(hole)]);
        known[2] = known_[2] && height != kInfinity;
        straight(withZ(xy(over), known[2] ? height : at_.z()), known, true, false);
    };
    if (repeats == 0 && words().hasAny("XY")) goOver(0, at_.z());  // A hole that is skipped is still gone to.
    for (int hole = 0; hole < repeats; ++hole) {
        if (hole == 0 && start < top && at_.z() != top && !boresBack)
            straight(withZ(xy(at_), top), known_, true, false);
        goOver(hole, at_.z() > top || clear == kInfinity ? at_.z() : clear);
        if (!boresBack) drillHole(top, bottom, clear);
    }
}

/// LinuxCNC's G33.1: to Z and back, at K for each turn of the spindle.
void GcodeMachine::tapRigidly() {
    if (!known_.all() || !words().has('Z') || words()['K'] <= 0 || words().hasAny("XY"))
        throw InputError("G33.1 is understood only along Z, from a known place and with a pitch");
    const double feed = std::exchange(feed_, words()['K'] * scale_ * speed_);
    const FeedMode mode = std::exchange(feedMode_, FeedMode::PerMinute);
    motion_ = 84;
    drillHole(at_.z(), words()['Z'] * scale_ + (incremental_ ? at_.z() : 0), at_.z());
    motion_ = -1;
    feed_ = feed;
    feedMode_ = mode;
    axisUse_ = AxisUse::Nothing;
}

void GcodeMachine::drillHole(double top, double bottom, double clear) {
    const auto go = [&](double z, bool rapid) {
        if (z != at_.z() || !known_[2]) straight(withZ(xy(at_), z), 0b111, rapid, false);
    };
    go(top, true);
    double reached = top;
    for (int count = 0; pecks(); ++count) {
        const double peck = std::max(cycle_.leastPeck, cycle_.q.value_or(0) - count * cycle_.decrease);
        if (peck <= 0 || count > kMostStrokes) throw InputError("a pecking cycle needs a fitting Q");
        reached -= peck;
        if (reached <= bottom + 1e-9) break;
        go(reached, false);
        if (motion_ == 83) go(top, true);
        // A parameter sets the gap on a Fanuc and a Haas. None at all is the worst.
        go(reached + (reads(NcLanguage::Fanuc) || reads(NcLanguage::Haas) ? 0 : kPeckGap), true);
    }
    go(bottom, false);
    if (taps() || motion_ == 85 || motion_ == 89)
        go(motion_ == 89 && likelyLinuxCnc() && clear != kInfinity ? clear : top, false);
    go(clear == kInfinity ? top : clear, true);
    if (clear != kInfinity) return;
    known_[2] = false;
    atHome_ = risen_ = true;
}

}  // namespace burin
