#include "core/nc/read/klartext_cycles.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/nc/read/named_cycle.h"

namespace burin {
namespace {

constexpr std::initializer_list<WrittenCode> kHoleCycles{1, 200, 201, 202, 203, 205, 206, 207, 209, 240, 241};

/// The number that ends the block, after a word in whichever language the control speaks.
double lastNumberIn(DialectScanner& in) {
    const std::string_view text = trim(in.rest());
    const std::size_t word = text.find_last_not_of("0123456789.,+-");
    return DialectScanner(word == std::string_view::npos ? text : text.substr(word + 1)).number(true);
}

}  // namespace

/// The cycle's Q parameters, by number.
KlartextCycles::Values KlartextCycles::parametersIn(DialectScanner& in) {
    Values given;
    const std::size_t first = in.rest().find('=');
    const std::size_t start = in.rest().find_last_of("Qq", first);
    if (first == std::string_view::npos || start == std::string_view::npos) return given;
    for (DialectScanner list(in.rest().substr(start)); !list.done();) {
        if (list.letters() != "Q") list.fail();
        const int number = int(list.number());
        list.expect("=");
        const bool keepsFeed = list.take("AUTO") || list.take("F AUTO") || list.take("MAX") || list.take("F MAX");
        given[number] = keepsFeed ? feed / feedOf(1) : formulas_.operand(list);
    }
    return given;
}

bool KlartextCycles::changeFrame(int code, DialectScanner& in) {
    WorkFrames& frames = machine_.frames();
    if (isAmong(code, {7.1, 7.2, 7.3})) {
        if (in.peek() == '#') {
            machine_.leaveUnchecked("only the control knows its datum table. The shift is taken as it was.");
            return true;
        }
        const bool adds = in.take("I");
        const std::string axis = in.letters();
        if (axis.size() > 1 || axis < "X" || axis > "Z") in.fail();
        double& shift = frames.shift[axis[0] - 'X'];
        shift = (adds ? shift : 0) + formulas_.operand(in) * machine_.unit();
    } else if (isCode(code, 8.1)) {
        frames.mirror.setIdentity();
        for (int axis = 0; axis < 3; ++axis)
            if (in.rest().find(char('X' + axis)) != std::string_view::npos) frames.mirror(axis, axis) = -1;
    } else if (isCode(code, 10.1)) {
        const bool adds = in.take("I");
        in.expect("ROT");
        turn_ = (adds ? turn_ : 0) + formulas_.operand(in);
        frames.turn = Transform(turnAbout(2, turn_));
    } else if (isCode(code, 11.1)) {
        in.expect("SCL");
        frames.scale = Transform(Eigen::Scaling(formulas_.operand(in)));
    } else {
        return isAmong(code, {7, 8, 10, 11});
    }
    machine_.reframe();
    return true;
}

void KlartextCycles::define(DialectScanner& in) {
    const int code = int(std::lround(in.number() * 10));
    if (changeFrame(code, in)) return;
    if (isCode(code, 247)) {
        const Values given = parametersIn(in);
        if (!given.contains(339)) throw InputError("cycle 247 needs Q339");
        machine_.chooseWorkOffset(53 + given.at(339));
    } else if (isCode(code, 32.1)) {
        machine_.allowBlending(in.take("T") && !in.done() ? formulas_.operand(in) : 0);
    } else if (isAmong(code, {220, 221})) {
        drillPattern(isCode(code, 220), parametersIn(in));
    } else if (isAmong(code, kHoleCycles)) {
        number_ = code / 10;
        cycle_ = isCode(code, 1) ? Values() : parametersIn(in);
    } else if (isAmong(code, {1.1, 1.2, 1.5})) {  // Cycle 1, kept under the numbers of cycle 200.
        cycle_[isCode(code, 1.1) ? 200 : isCode(code, 1.2) ? 201 : 206] = lastNumberIn(in);
    } else if (isCode(code, 9.1)) {
        machine_.dwell(lastNumberIn(in));
    } else if (code >= 2000 && code < 3000 && code % 10 == 0 && !machine_.exact()) {
        number_ = code / 10;
    } else if (code >= 4000 && code < 5000) {
        machine_.leaveUnchecked("probing moves are not checked, as only the machine knows where they end.");
    } else if (!isAmong(code, {1.3, 1.4, 9, 13, 13.1, 32, 32.2})) {
        throw InputError(fmt::format("cycle {} is not understood", formatNumber(code / 10.0)));
    }
}

/// Cycle 220 lays holes on a circle, and 221 on a grid. Each brings its own surface and clearances.
void KlartextCycles::drillPattern(bool circle, Values given) {
    const double columns = given[circle ? 241 : 242], rows = circle ? 1 : given[243];
    if (columns < 1 || rows < 1 || columns * rows > 1e4) throw InputError("a pattern of holes needs a count");
    for (const int shared : {200, 203, 204}) cycle_[shared] = given[shared];
    const double span = given[246] - given[245];
    const double step =
        given[247] != 0 ? given[247] : span / (std::abs(span) == 360 ? columns : std::max(1.0, columns - 1));
    const double clear = given[203] + std::max(given[200], given[204]);
    const std::size_t first = machine_.blockCount();
    for (int hole = 0; hole < int(columns) * int(rows); ++hole) {
        const int row = hole / int(columns), along = hole % int(columns);
        const int column = row % 2 == 0 ? along : int(columns) - 1 - along;
        const Vec3 place = circle ? Vec3(Vec3(given[216], given[217], 0) +
                                         turnAbout(2, given[245] + hole * step) * Vec3(given[244] / 2, 0, 0))
                                  : Vec3(Vec3(given[225], given[226], 0) +
                                         turnAbout(2, given[224]) * Vec3(column * given[237], row * given[238], 0));
        if (hole == 0) machine_.execute(wordsOf({{'G', 0}, {'Z', clear}}));
        machine_.execute(wordsOf({{'G', 0}, {'X', place.x()}, {'Y', place.y()}}));
        call();
    }
    machine_.markDerived(first);
}

void KlartextCycles::call() {
    const bool byDiameter = number_ == 240 && cycle_[343] != 0;  // Its depth then hangs on the tool's point.
    if (number_ != 0 && (!isAmong(10 * number_, kHoleCycles) || byDiameter))
        return machine_.leaveUnchecked(
            fmt::format("the control works out the moves of cycle {}, and they are not checked.", number_));
    const bool byPitch = number_ == 207 || number_ == 209;
    if (!cycle_.contains(200) || !cycle_.contains(201) || !cycle_.contains(byPitch ? 239 : 206))
        throw InputError("it calls a cycle, and no drilling cycle is defined");
    const double clearance = std::abs(cycle_[200]);
    const std::optional<double> height = machine_.position(2);
    if (!cycle_.contains(203) && !height) throw InputError("Z counts from a place that is not known");
    const double surface = cycle_.contains(203) ? cycle_[203] : height.value_or(0) - clearance;
    const bool breaksChips = number_ == 203 && cycle_[213] > 0;
    if (cycle_.contains(395) && cycle_[395] != 0)
        machine_.leaveUnchecked("Q395 sends the drill deeper by the length of its point, which is not checked.");
    // In another's program one stroke stands for the pecks, which stay inside the hole.
    runCycle({.code = byPitch || number_ == 206 ? 84
                      : number_ == 201          ? 85
                      : breaksChips             ? 73
                                                : 83,
              .retract = surface + clearance,
              .bottom = surface - std::abs(cycle_[201]),
              .clear = surface + cycle_[204],
              .peck = machine_.exact() ? cycle_[202] : 0,
              .feed = byPitch ? std::abs(cycle_[239]) * speed : feedOf(cycle_[206])},
             machine_);
}

}  // namespace burin
