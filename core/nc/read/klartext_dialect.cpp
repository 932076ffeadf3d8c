// Heidenhain's Klartext.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/nc/read/klartext_cycles.h"
#include "core/nc/read/klartext_flow.h"

namespace burin {
namespace {

/// What a block that may move says, beyond the words that it has in common with G-code.
struct KlartextBlock {
    GcodeWords words;
    bool rapid = false, drills = false, retracts = false, stopsSpindle = false;
    int sense = 0;  ///< Positive anticlockwise.
    std::optional<double> polarStep, polarAngle, polarRadius;
    Vec3 axis = Vec3::Zero();
};

class KlartextDialect : public Dialect {
public:
    KlartextDialect(GcodeMachine& machine, LineWalk& walk)
        : machine_(machine), formulas_(machine, true), flow_(walk, machine, formulas_), cycles_(machine, formulas_) {}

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
        if (in.take("BLK FORM") || in.take("TOOL DEF") || in.take("FUNCTION MODE MILL") || flow_.follow(in)) return;
        if (in.take("RND R")) return machine_.breakCorner({CornerBreak::Kind::Round, value(in)});
        if (in.take("CHF")) return machine_.breakCorner({CornerBreak::Kind::ChamferByLeg, value(in)});
        if (in.take("FUNCTION RESET TCPM")) return machine_.holdTip(false);
        if (in.take("FUNCTION TCPM")) {
            if (in.rest().find("SPAT") != std::string_view::npos)
                throw InputError("TCPM is understood only with AXIS POS");
            return machine_.holdTip(true);
        }
        if (in.take("TOOL CALL")) return callTool(in);
        if (in.take("CYCL DEF") || in.take("CYCLE DEF")) return cycles_.define(in);
        if (in.take("PLANE")) return plane(in);
        const bool calls = in.take("CYCL CALL");
        std::string verb = calls || in.peek() == 'M' ? "" : in.letters();
        if (verb == "LN") verb = "L";
        if (std::ranges::count(std::array<std::string_view, 9>{"", "L", "LP", "C", "CC", "CR", "CP", "CT", "STOP"},
                               verb) == 0)
            in.fail();
        KlartextBlock said = wordsIn(in, verb == "CR");
        if (verb == "CC") return setCentre(said.words);
        if (verb == "LP") aimByAngle(said);
        if (verb.starts_with('L')) put(said.words, 'G', said.rapid ? 0 : 1);
        if (verb == "CT")
            addTangentArc(said.words);
        else if (verb.starts_with('C'))
            addArc(verb, said);
        if (verb.empty() && said.words.hasAny("XYZABC")) in.fail();
        if (cycles_.feed > 0) put(said.words, 'F', cycles_.feed);
        if (!said.axis.isZero(0)) machine_.aimTool(said.axis);
        const std::size_t first = machine_.blockCount();
        machine_.execute(said.words);
        if (!said.axis.isZero(0) || said.retracts || said.stopsSpindle) machine_.markDerived(first);
        if (said.retracts) machine_.retract();
        if (said.drills || calls || (drillsAlways_ && said.words.hasAny("XYZ"))) cycles_.call();
        if (said.stopsSpindle) machine_.execute(wordsOf({{'M', 5}}));
    }

    void begin(DialectScanner& in) {
        heading_ = trim(in.rest());
        const std::size_t blank = heading_.find_last_of(' ');
        DialectScanner unit(blank == std::string::npos ? "" : std::string_view(heading_).substr(blank));
        const bool inches = unit.take("INCH");
        if (!inches && !unit.take("MM")) throw InputError("BEGIN PGM needs a name, then MM or INCH");
        machine_.execute(wordsOf({{'G', inches ? 20 : 21}, {'G', 90}, {'G', 90.1}, {'G', 94}, {'G', 17}}));
    }

    double here(int axis) const {
        const std::optional<double> place = machine_.position(axis);
        if (!place) throw InputError(fmt::format("{} counts from a place that is not known", char('X' + axis)));
        return *place;
    }

    double value(DialectScanner& in) { return formulas_.operand(in); }

    void takeFeed(DialectScanner& in) { cycles_.feed = in.take("AUTO") ? toolFeed_ : cycles_.feedOf(value(in)); }

    /// A parameter or AUTO may follow it without a blank.
    static std::string keyIn(DialectScanner& in) {
        for (const char* const key : {"F", "S", "R"})
            if (DialectScanner ahead = in; ahead.take(key) && (ahead.peek() == 'Q' || ahead.peek() == 'A')) {
                in = ahead;
                return key;
            }
        return in.letters();
    }

    KlartextBlock wordsIn(DialectScanner& in, bool takesRadius) {
        KlartextBlock said;
        while (!in.done()) {
            const std::string key = keyIn(in);
            if (key == "FMAX" || (key == "F" && in.take("MAX"))) {
                said.rapid = true;
            } else if (key == "F") {
                takeFeed(in);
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
                said.polarStep = value(in);
            } else if (key == "PA" || key == "PR") {
                (key == "PA" ? said.polarAngle : said.polarRadius) = value(in);
            } else if (key == "IX" || key == "IY" || key == "IZ") {
                put(said.words, key[1], here(key[1] - 'X') + value(in));
            } else if (key.size() == 1 && std::string_view("ABCRXYZ").find(key[0]) != std::string_view::npos) {
                put(said.words, key[0], value(in));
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
        } else if (code == 120 && in.take("LA")) {             // Look-ahead under compensation.
            value(in);
        } else if (code == 97 || code == 98) {
            machine_.leaveUnchecked("M97 and M98 change how the control takes a compensated corner.");
        } else if (code == 5) {
            said.stopsSpindle = true;  // At the end of its block.
        } else if (code == 99 || code == 89) {
            said.drills = true;
            drillsAlways_ = code == 89;
        } else if (code != 6 && code != 126 && code != 127 &&
                   (machine_.exact() || (code != 94 && code != 116 && code != 117))) {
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
        if (said.polarAngle) return aimByAngle(said);
        if (!said.polarStep || *said.polarStep * said.sense <= 0)
            throw InputError("CP needs PA, or an IPA of the same sign as DR");
        put(said.words, 'P', std::ceil(std::abs(*said.polarStep) / 360));
        const double partTurn = std::fmod(*said.polarStep, 360);
        if (partTurn == 0) return;
        const Vec2 end = *centre_ + xy(Vec3(turnAbout(2, partTurn) * withZ(Vec2(here(0), here(1)) - *centre_, 0)));
        put(said.words, 'X', end.x());
        put(said.words, 'Y', end.y());
    }

    /// What the block leaves out of its radius and angle about CC stays as it is.
    void aimByAngle(KlartextBlock& said) const {
        if (!centre_) throw InputError("polar coordinates have no CC before them");
        const Vec2 now = said.polarRadius && said.polarAngle ? Vec2::Zero() : Vec2(Vec2(here(0), here(1)) - *centre_);
        const double angle =
            said.polarAngle.value_or(degrees(std::atan2(now.y(), now.x())) + said.polarStep.value_or(0));
        const Vec2 end = *centre_ + xy(Vec3(turnAbout(2, angle).col(0))) * said.polarRadius.value_or(now.norm());
        put(said.words, 'X', end.x());
        put(said.words, 'Y', end.y());
    }

    void addTangentArc(GcodeWords& words) const {
        const std::optional<Vec2> heading = machine_.heading();
        if (!heading) throw InputError("CT has no move before it to be tangent to");
        machine_.markDerived(std::max<std::size_t>(machine_.blockCount(), 1) - 1);  // The arc hangs on its direction.
        const Vec2 start(here(0), here(1)), left = leftOf(*heading).normalized();
        const Vec2 chord =
            Vec2(words.has('X') ? words['X'] : start.x(), words.has('Y') ? words['Y'] : start.y()) - start;
        const double radius = chord.squaredNorm() / (2 * left.dot(chord));
        if (!(std::abs(radius) < 1e6)) return put(words, 'G', 1);
        put(words, 'G', radius > 0 ? 3 : 2);
        put(words, 'I', start.x() + left.x() * radius);
        put(words, 'J', start.y() + left.y() * radius);
    }

    void callTool(DialectScanner& in) {
        GcodeWords words;
        const std::optional<double> number = in.peek() == '"'   ? toolNames_.numberOf(in.quoted(), machine_)
                                             : in.peek() == 'Q' ? value(in)
                                                                : in.maybeNumber();
        if (number && std::exchange(tool_, *number) != *number) words = wordsOf({{'T', *number}, {'M', 6}, {'G', 43}});
        while (!in.done()) {
            const std::string key = keyIn(in);
            if (key == "S") {
                put(words, 'S', cycles_.speed = value(in));
            } else if (key == "F") {
                takeFeed(in);
                toolFeed_ = cycles_.feed;
            } else if (key == "DL" || key == "DR") {
                if (value(in) != 0) machine_.leaveUnchecked("the allowances DL and DR of TOOL CALL are left out.");
            } else if (key != "Z") {
                in.fail();
            }
        }
        machine_.execute(words);
    }

    void plane(DialectScanner& in) {
        std::optional<Transform> toPart;
        if (in.take("SPATIAL")) {
            toPart = Transform::Identity();
            for (int axis = 0; axis < 3; ++axis) {  // Each turns about the machine's own axis.
                if (in.letters() != std::string("SP") + char('A' + axis)) in.fail();
                toPart->prerotate(turnAbout(axis, value(in)));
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
    Formulas formulas_;
    KlartextFlow flow_;
    KlartextCycles cycles_;
    ToolNames toolNames_;
    std::string pending_;  ///< The block so far, while its lines end in a tilde.
    std::string heading_;  ///< The program's name and unit.
    double blocks_ = 0, tool_ = 0, toolFeed_ = 0;
    bool closed_ = false, drillsAlways_ = false;
    std::optional<Vec2> centre_;
};

}  // namespace

std::unique_ptr<Dialect> klartextDialect(GcodeMachine& machine, LineWalk& walk) {
    return std::make_unique<KlartextDialect>(machine, walk);
}

}  // namespace burin
