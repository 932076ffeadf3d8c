// Heidenhain's Klartext, as far as CAM systems write it for 3 and 3+2 axes.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/nc/read/dialect.h"
#include "core/nc/read/named_cycle.h"

namespace burin {
namespace {

/// What a block that may move says, beyond the words that it has in common with G-code.
struct KlartextBlock {
    GcodeWords words;
    bool rapid = false, drills = false, retracts = false, stopsSpindle = false;
    int sense = 0;  ///< Positive anticlockwise.
    std::optional<double> polarStep;
    Vec3 axis = Vec3::Zero();
};

class KlartextDialect : public Dialect {
public:
    explicit KlartextDialect(GcodeMachine& machine) : machine_(machine) {}

    void read(std::string_view line) override {
        line = trim(line);
        const bool continues = line.ends_with('~');
        if (continues) line.remove_suffix(1);
        pending_ += line.substr(0, line.find(';'));
        pending_ += ' ';
        if (continues) return;
        const std::string text = std::exchange(pending_, {});
        DialectScanner in(text);
        if (in.done() && line.empty()) return;
        const bool optional = in.take("/");
        const std::optional<double> number = in.maybeNumber();
        if (machine_.exact() && number != blocks_++) throw InputError("Klartext numbers its blocks 0, 1, 2, …");
        if (optional || in.take("/")) machine_.warnOnce("lines that start with a slash are read as if they run.");
        if (!in.done() && !in.take("*")) block(in);
    }

    void finish() override {
        if (machine_.exact() && !closed_) throw InputError("Klartext needs END PGM on the last line");
    }

private:
    void block(DialectScanner& in) {
        if (closed_) throw InputError("it comes after END PGM");
        if (in.take("BEGIN PGM")) return begin(in);
        if (heading_.empty()) throw InputError("it comes before BEGIN PGM");
        if (in.take("END PGM")) {
            if (machine_.exact() && trim(in.rest()) != heading_)
                throw InputError("END PGM must repeat the name and unit of BEGIN PGM");
            closed_ = true;
            return machine_.execute(wordsOf({{'M', 30}}));
        }
        if (in.take("BLK FORM") || in.take("TOOL DEF")) return;
        if (in.take("FUNCTION RESET TCPM")) return machine_.holdTip(false);
        if (in.take("FUNCTION TCPM")) {
            if (in.rest().find("SPAT") != std::string_view::npos)
                throw InputError("TCPM is understood only with AXIS POS");
            return machine_.holdTip(true);
        }
        if (in.take("TOOL CALL")) return callTool(in);
        if (in.take("CYCL DEF") || in.take("CYCLE DEF")) return defineCycle(in);
        if (in.take("PLANE")) return plane(in);
        const bool calls = in.take("CYCL CALL");
        std::string verb = calls || in.peek() == 'M' ? "" : in.letters();
        if (verb == "LN") verb = "L";
        if (!verb.empty() && verb != "L" && verb != "C" && verb != "CC" && verb != "CR" && verb != "CP" &&
            verb != "STOP")
            in.fail();
        KlartextBlock said = wordsIn(in, verb == "CR");
        if (verb == "CC") return setCentre(said.words);
        if (verb == "L") put(said.words, 'G', said.rapid ? 0 : 1);
        if (verb.starts_with('C')) addArc(verb, said);
        if (verb.empty() && said.words.hasAny("XYZABC")) in.fail();
        if (feed_ > 0) put(said.words, 'F', feed_);
        if (!said.axis.isZero(0)) machine_.aimTool(said.axis);
        machine_.execute(said.words);
        if (said.retracts) machine_.retract();
        if (said.drills || calls) drill();
        if (said.stopsSpindle) machine_.execute(wordsOf({{'M', 5}}));
    }

    void begin(DialectScanner& in) {
        heading_ = trim(in.rest());
        const std::size_t blank = heading_.find_last_of(' ');
        DialectScanner unit(blank == std::string::npos ? "" : std::string_view(heading_).substr(blank));
        inches_ = unit.take("INCH");
        if (!inches_ && !unit.take("MM")) throw InputError("BEGIN PGM needs a name, then MM or INCH");
        machine_.execute(wordsOf({{'G', inches_ ? 20 : 21}, {'G', 90}, {'G', 90.1}, {'G', 94}, {'G', 17}}));
    }

    double here(int axis) const {
        const std::optional<double> place = machine_.position(axis);
        if (!place) throw InputError(fmt::format("{} counts from a place that is not known", char('X' + axis)));
        return *place;
    }

    /// In an inch program a feed counts tenths of an inch.
    double feedOf(double written) const { return inches_ ? written / 10 : written; }

    KlartextBlock wordsIn(DialectScanner& in, bool takesRadius) {
        KlartextBlock said;
        while (!in.done()) {
            const std::string key = in.letters();
            if (key == "FMAX" || (key == "F" && in.take("MAX"))) {
                said.rapid = true;
            } else if (key == "F") {
                feed_ = feedOf(in.number(true));
            } else if (key == "M") {
                mFunction(in, said);
            } else if (key == "R" && !std::exchange(takesRadius, false)) {
                if (in.number(true) != 0) in.fail();
                put(said.words, 'G', 40);
            } else if (key == "RL" || key == "RR") {
                put(said.words, 'G', key == "RL" ? 41 : 42);
            } else if (key == "DR") {
                said.sense = in.take("+") ? 1 : in.take("-") ? -1 : 0;
            } else if (key == "TX" || key == "TY" || key == "TZ") {
                said.axis[key[1] - 'X'] = in.number(true);
            } else if (key == "NX" || key == "NY" || key == "NZ") {
                in.number(true);  // The surface's normal shifts nothing while the tool is as it was programmed.
            } else if (key == "IPA") {
                said.polarStep = in.number(true);
            } else if (key == "IX" || key == "IY" || key == "IZ") {
                put(said.words, key[1], here(key[1] - 'X') + in.number(true));
            } else if (key.size() == 1 && std::string_view("ABCRXYZ").find(key[0]) != std::string_view::npos) {
                put(said.words, key[0], in.number(true));
            } else {
                in.fail();
            }
        }
        return said;
    }

    void mFunction(DialectScanner& in, KlartextBlock& said) {
        const double code = in.number();
        if (code == 91 || code == 92) {
            put(said.words, 'G', 53);
        } else if (code == 13 || code == 14) {
            put(said.words, 'M', code - 10);
            put(said.words, 'M', 8);
        } else if (code == 140) {
            said.retracts = in.take("MB MAX");
            if (!said.retracts) in.fail();
        } else if (code == 128 || code == 129) {
            machine_.holdTip(code == 128);
            if (code == 128 && in.take("F")) in.number(true);  // It limits only the balancing motion.
        } else if (code == 5) {
            said.stopsSpindle = true;  // At the end of its block.
        } else if (code == 99) {
            said.drills = true;
        } else if (code == 89) {
            in.fail();  // It calls the cycle after every move.
        } else if (code != 6 && code != 126 && code != 127) {
            put(said.words, 'M', code);
        }
    }

    void setCentre(const GcodeWords& words) {
        if (words.hasAny("ZABC")) throw InputError("a circle's centre is understood only in X and Y");
        centre_ = Vec2(words.has('X') ? words['X'] : here(0), words.has('Y') ? words['Y'] : here(1));
    }

    void addArc(std::string_view verb, KlartextBlock& said) const {
        if (said.sense == 0 || said.rapid) throw InputError("an arc needs DR+ or DR-, and a feed");
        put(said.words, 'G', said.sense > 0 ? 3 : 2);
        if (verb != "CP" && said.words.has('Z') && (machine_.exact() || std::abs(said.words['Z'] - here(2)) > 1e-9))
            throw InputError("an arc is understood only in X and Y; a helix needs CP");
        if (verb == "CR") return;
        if (!centre_) throw InputError("an arc has no CC before it");
        put(said.words, 'I', centre_->x());
        put(said.words, 'J', centre_->y());
        if (verb != "CP") return;
        if (!said.polarStep || *said.polarStep * said.sense <= 0)
            throw InputError("CP is understood only with an IPA of the same sign as DR");
        put(said.words, 'P', std::ceil(std::abs(*said.polarStep) / 360));
        const double partTurn = std::fmod(*said.polarStep, 360);
        if (partTurn == 0) return;
        const Vec2 end = *centre_ + xy(Vec3(turnAbout(2, partTurn) * withZ(Vec2(here(0), here(1)) - *centre_, 0)));
        put(said.words, 'X', end.x());
        put(said.words, 'Y', end.y());
    }

    void callTool(DialectScanner& in) {
        if (in.peek() == '"') throw InputError("a tool is understood only by its number");
        GcodeWords words;
        const std::optional<double> number = in.maybeNumber();
        if (number && std::exchange(tool_, *number) != *number) words = wordsOf({{'T', *number}, {'M', 6}, {'G', 43}});
        while (!in.done()) {
            const std::string key = in.letters();
            if (key == "S")
                put(words, 'S', speed_ = in.number(true));
            else if (key == "F")
                feed_ = feedOf(in.number(true));
            else if (key != "Z" && ((key != "DL" && key != "DR") || in.number(true) != 0))
                in.fail();
        }
        machine_.execute(words);
    }

    /// The cycle's Q parameters, by number.
    static std::map<int, double> parametersIn(DialectScanner& in) {
        std::map<int, double> given;
        const std::size_t first = in.rest().find('=');
        const std::size_t start = in.rest().find_last_of("Qq", first);
        if (first == std::string_view::npos || start == std::string_view::npos) return given;
        for (DialectScanner list(in.rest().substr(start)); !list.done();) {
            if (list.letters() != "Q") list.fail();
            const int number = int(list.number());
            if (!list.take("=")) list.fail();
            given[number] = list.number(true);
        }
        return given;
    }

    /// The number that ends the block, after a word in whichever language the control speaks.
    static double lastNumberIn(DialectScanner& in) {
        const std::string_view text = trim(in.rest());
        const std::size_t word = text.find_last_not_of("0123456789.,+-");
        return DialectScanner(word == std::string_view::npos ? text : text.substr(word + 1)).number(true);
    }

    void defineCycle(DialectScanner& in) {
        const int code = int(std::lround(in.number() * 10));
        if (isCode(code, 247)) {
            const std::map<int, double> given = parametersIn(in);
            if (!given.contains(339)) throw InputError("cycle 247 needs Q339");
            machine_.chooseWorkOffset(53 + given.at(339));
        } else if (isCode(code, 32.1)) {
            machine_.allowBlending(in.take("T") && !in.done() ? in.number(true) : 0);
        } else if (isAmong(code, {7.1, 7.2, 7.3})) {
            if (!in.take("X") && !in.take("Y") && !in.take("Z")) in.fail();
            if (in.number(true) != 0) throw InputError("cycle 7 shifts the coordinates, which is not followed");
        } else if (isAmong(code, {1, 200, 201, 203, 207})) {
            cycleNumber_ = code / 10;
            cycle_ = isCode(code, 1) ? std::map<int, double>() : parametersIn(in);
        } else if (isAmong(code, {1.1, 1.2, 1.5})) {  // Cycle 1, kept under the numbers of cycle 200.
            cycle_[isCode(code, 1.1) ? 200 : isCode(code, 1.2) ? 201 : 206] = lastNumberIn(in);
        } else if (isCode(code, 9.1)) {
            machine_.dwell(lastNumberIn(in));
        } else if (!isAmong(code, {1.3, 1.4, 7, 9, 32, 32.2})) {
            throw InputError(fmt::format("cycle {} is not understood", formatNumber(code / 10.0)));
        }
    }

    void drill() {
        const bool taps = cycleNumber_ == 207;
        if (!cycle_.contains(200) || !cycle_.contains(201) || !cycle_.contains(taps ? 239 : 206))
            throw InputError("it calls a cycle, and no drilling cycle is defined");
        const double clearance = std::abs(cycle_[200]);
        const double surface = cycle_.contains(203) ? cycle_[203] : here(2) - clearance;
        const bool breaksChips = cycleNumber_ == 203 && cycle_[213] > 0;
        // In another's program one stroke stands for the pecks, which stay inside the hole.
        runCycle({.code = taps                  ? 84
                          : cycleNumber_ == 201 ? 85
                          : breaksChips         ? 73
                                                : 83,
                  .retract = surface + clearance,
                  .bottom = surface - std::abs(cycle_[201]),
                  .clear = surface + cycle_[204],
                  .peck = machine_.exact() ? cycle_[202] : 0,
                  .feed = taps ? std::abs(cycle_[239]) * speed_ : feedOf(cycle_[206])},
                 machine_);
    }

    void plane(DialectScanner& in) {
        std::optional<Transform> toPart;
        if (in.take("SPATIAL")) {
            toPart = Transform::Identity();
            for (int axis = 0; axis < 3; ++axis) {  // Each turns about the machine's own axis.
                if (in.letters() != std::string("SP") + char('A' + axis)) in.fail();
                toPart->prerotate(turnAbout(axis, in.number(true)));
            }
        } else if (!in.take("RESET")) {
            throw InputError("only PLANE SPATIAL and PLANE RESET are understood");
        }
        const bool turns = in.take("TURN") || in.take("MOVE");
        if (!turns && !in.take("STAY")) throw InputError("PLANE needs TURN, MOVE or STAY");
        while (!in.done()) {
            if (in.take("MB MAX"))
                machine_.retract();
            else if (std::ranges::none_of(std::array{"F MAX", "F AUTO", "SEQ+", "SEQ-", "TABLE ROT", "COORD ROT"},
                                          [&](const char* idle) { return in.take(idle); })) {
                if (const std::string key = in.letters(); key != "F" && key != "DIST" && key != "MB") in.fail();
                in.number(true);
            }
        }
        machine_.setPlane(toPart);
        if (turns) machine_.turnToPlane();
    }

    GcodeMachine& machine_;
    std::string pending_;  ///< The block so far, while its lines end in a tilde.
    std::string heading_;  ///< The program's name and unit.
    double blocks_ = 0, tool_ = 0, feed_ = 0, speed_ = 0;
    int cycleNumber_ = 0;
    bool inches_ = false, closed_ = false;
    std::optional<Vec2> centre_;
    std::map<int, double> cycle_;
};

}  // namespace

std::unique_ptr<Dialect> klartextDialect(GcodeMachine& machine) { return std::make_unique<KlartextDialect>(machine); }

}  // namespace burin
