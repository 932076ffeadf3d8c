// The language of the Sinumerik 840D.
#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/text.h"
#include "core/nc/read/dialect.h"
#include "core/nc/read/named_cycle.h"
#include "core/nc/read/siemens_flow.h"

namespace burin {
namespace {

constexpr std::size_t kLongestSiemensBlock = 512;

/// They choose how the control smooths, accelerates and looks ahead, or turn off what is not followed.
constexpr std::array<std::string_view, 31> kIdleKeywords{
    "BRISK",    "SOFT",  "FFWON",   "FFWOF",      "COMPOF",    "COMPON",   "COMPCURV", "COMPCAD",
    "COMPSURF", "CUT2D", "FNORM",   "ORIAXES",    "ORIWKS",    "ORIVECT",  "STOPRE",   "CFTCP",
    "CFC",      "CFIN",  "DYNNORM", "DYNSEMIFIN", "DYNFINISH", "DYNROUGH", "CUT2DF",   "NORM",
    "ORIMKS",   "UPATH", "SPATH",   "DIAMOF",     "CDON",      "CDOF",     "ORISON"};
constexpr std::array kIdleGCodes{9, 60, 64, 450, 451, 601, 602, 603, 641, 642, 645};
constexpr std::array kIsoGCodes{0, 1, 2, 3, 17, 18, 19, 40, 41, 42, 53, 90, 91, 93, 94, 95};

std::string_view withoutComment(std::string_view line) {
    bool quoted = false;
    for (std::size_t i = 0; i < line.size(); ++i) {
        if (line[i] == '"') quoted = !quoted;
        if (line[i] == ';' && !quoted) return line.substr(0, i);
    }
    return line;
}

class SiemensDialect : public Dialect {
public:
    SiemensDialect(GcodeMachine& machine, LineWalk& walk)
        : machine_(machine), formulas_(machine, false), flow_(walk, machine, formulas_) {}

    void read(std::string_view line) override {
        if (machine_.exact() && line.size() > kLongestSiemensBlock)
            throw InputError(fmt::format("Siemens takes {} characters a line", kLongestSiemensBlock));
        DialectScanner in(withoutComment(line));
        if (in.take("%")) return;
        words_ = {};
        words_.optional = in.take("/");
        dwell_ = modal_ = false;
        flow_.beginLine(in);
        while (!in.done()) word(in);
        run();
        flow_.endLine();
    }

private:
    void run() {
        if (dwell_) return machine_.dwell(words_['F']);
        // A new tool comes with its first edge, unless the control is set to leave that to the program. One that
        // has named an edge before is taken to be for such a control.
        edgeNamed_ |= words_.hasG(43);
        const bool changes = std::ranges::any_of(words_.m, [](int code) { return isCode(code, 6); });
        if (changes && !edgeNamed_ && !words_.hasG(49) && !machine_.exact()) put(words_, 'G', 43);
        if (words_.has('S')) speed_ = words_['S'];
        if (const std::optional<Vec3> axis = std::exchange(axis_, std::nullopt)) machine_.aimTool(*axis);
        machine_.execute(words_);
        if (const std::optional<NamedCycle> once = std::exchange(once_, std::nullopt)) drill(*once);
        if (everyMove_ && words_.hasAny("XYZ")) drill(*everyMove_);
    }

    void drill(const NamedCycle& cycle) {
        if (incremental_) throw InputError("a hole cycle is understood only with absolute coordinates");
        runCycle(cycle, machine_);
    }

    /// The first five arguments are the return height, the surface, the gap above it, and the bottom or else the depth.
    void defineCycle(int code, std::vector<double> arguments) {
        arguments.resize(20);
        const double surface = arguments[1];
        NamedCycle cycle{.code = code == 82 || code == 86 || code == 87 || code == 88 ? 81 : code,
                         .retract = surface + std::abs(arguments[2]),
                         .bottom = arguments[4] != 0 ? surface - std::abs(arguments[4]) : arguments[3],
                         .clear = arguments[0]};
        if (code == 83) {
            cycle.code = arguments[11] == 0 ? 73 : 83;
            cycle.peck = arguments[6] != 0 ? std::abs(arguments[6]) : surface - arguments[5];
        }
        if (code == 840) cycle.code = 84;
        if (code == 84 && arguments[8] != 0)
            cycle.feed = std::abs(arguments[8]) * (arguments[10] > 0 ? arguments[10] : speed_);
        if (code == 85 && arguments[6] > 0) cycle.feed = arguments[6];
        (modal_ ? everyMove_ : once_) = cycle;
    }

    /// HOLES1 is a row: a point, the angle, the distance to the first hole, the spacing and the count. HOLES2 is a
    /// circle: the centre, the radius, the first angle, the step and the count.
    void drillPattern(bool circle, std::vector<double> arguments) {
        arguments.resize(6);
        const double count = arguments[5];
        if (!everyMove_ || count < 1 || count > 1e4) throw InputError("a pattern of holes needs MCALL and a count");
        const double step = arguments[4] == 0 ? 360 / count : arguments[4];
        const std::size_t first = machine_.blockCount();
        for (int hole = 0; hole < int(count); ++hole) {
            const double angle = radians(circle ? arguments[3] + hole * step : arguments[2]);
            const double reach = circle ? arguments[2] : arguments[3] + hole * arguments[4];
            machine_.execute(wordsOf({{'G', 0},
                                      {'X', arguments[0] + reach * std::cos(angle)},
                                      {'Y', arguments[1] + reach * std::sin(angle)}}));
            drill(*everyMove_);
        }
        machine_.markDerived(first);
    }

    /// With an A before its name it adds to the frame so far; else it takes its place.
    bool changeFrame(std::string_view name, DialectScanner& in) {
        const bool adds = name.starts_with('A');
        if (adds) name.remove_prefix(1);
        if (name != "TRANS" && name != "ROT" && name != "SCALE" && name != "MIRROR") return false;
        Vec3 given = Vec3::Constant(name == "SCALE" || name == "MIRROR" ? 1 : 0);
        while (!in.done()) {
            const std::string key = in.letters();
            if (key != "RPL" && (key.size() > 1 || key < "X" || key > "Z")) in.fail();
            const double number = in.take("=") ? value(in) : in.number();
            given[key == "RPL" ? 2 : key[0] - 'X'] = name == "MIRROR" ? -1 : number;
        }
        Transform& frame = machine_.frames().turn;
        if (!adds) frame.setIdentity();
        if (name == "TRANS")
            frame.translate(given * machine_.unit());
        else if (name == "ROT")
            frame.rotate(turnAbout(2, given.z()) * turnAbout(1, given.y()) * turnAbout(0, given.x()));
        else
            frame.scale(given);
        if (!frame.linear().col(2).head<2>().isZero(1e-9))
            machine_.leaveUnchecked("ROT tilts the coordinates. The tool is taken to stay upright.");
        machine_.reframe();
        return true;
    }

    double value(DialectScanner& in) { return formulas_.formula(in); }

    /// After the equals sign. IC and AC say whether it counts from where the tool is, whatever the mode.
    double coordinate(DialectScanner& in, char letter) {
        const bool centre = letter >= 'I' && letter <= 'K';
        if (letter <= 'C' && !incremental_ && in.take("DC (")) {  // A rotary axis, by the shorter way.
            const double angle = value(in);
            if (!in.take(")")) in.fail();
            return angle;
        }
        const bool steps = in.take("IC (");
        if (!steps && !in.take("AC (")) return value(in);
        const double given = value(in);
        if (!in.take(")") || (!centre && letter < 'X')) in.fail();
        if (steps == (centre || incremental_)) return given;
        const std::optional<double> here = machine_.position(letter - (centre ? 'I' : 'X'));
        if (!here) throw InputError(fmt::format("{} counts from a place that is not known", letter));
        return steps ? *here + given : given - *here;
    }

    void word(DialectScanner& in) {
        DialectScanner ahead = in;
        const std::string letters = ahead.letters();
        const bool component = letters <= "C" && DialectScanner(ahead).take("3=");
        if (letters.size() > 1 || letters == "R" || letters == "L" || letters == "_" || component) return namedWord(in);
        in = ahead;
        const char letter = letters[0];
        const bool assigned = in.take("=");
        if (letter == 'T' && in.peek() == '"') return put(words_, 'T', toolNames_.numberOf(in.quoted(), machine_));
        const double given = assigned ? coordinate(in, letter) : in.number();
        if (letter == 'G')
            gCode(given, in);
        else if (letter == 'D')
            put(words_, 'G', given == 0 ? 49 : 43);
        else if (letter == 'M' && given == 17)
            leave();
        else if (std::string_view("ABCFIJKMNSTXYZ").find(letter) != std::string_view::npos)
            put(words_, letter, given);
        else
            in.fail();
        if (letter == 'D' && given > 1 && machine_.exact())
            throw InputError("only the first cutting edge, D1, is known");
    }

    void leave() {
        if (!flow_.leave()) put(words_, 'M', 30);
    }

    void gCode(double given, DialectScanner& in) {
        const int code = int(given);
        if (code != given) in.fail();
        if (machine_.exact() && (code == 18 || code == 19))
            throw InputError("G18 and G19 also turn the tool's length offset on a Siemens");
        if (machine_.exact() && code == 70) throw InputError("G70 leaves feeds in millimetres; write G700");
        if (code == 90 || code == 91) incremental_ = code == 91;
        if (std::ranges::count(kIsoGCodes, code) > 0)
            put(words_, 'G', code);
        else if (code == 4)
            dwell_ = true;
        else if (code == 70 || code == 700 || code == 71 || code == 710)
            put(words_, 'G', code == 70 || code == 700 ? 20 : 21);
        else if (code == 153)
            put(words_, 'G', 53);
        else if ((code >= 54 && code <= 57) || (code >= 505 && code <= 599))
            machine_.chooseWorkOffset(code < 505 ? code : code - 505 + 58);
        else if (std::ranges::count(kIdleGCodes, code) == 0)
            in.fail();
    }

    void namedWord(DialectScanner& in) {
        const std::string name = in.name();
        if (name == "DEF") return declare(in);
        if (name == "RET") return leave();
        if (flow_.follow(name, in) || changeFrame(name, in)) return;
        if (name == "MCALL") {
            modal_ = true;
            return everyMove_.reset();
        }
        if (name == "TRAORI" || name == "TRAFOOF") {
            if (in.take("(") && ((in.maybeNumber().value_or(1) != 1) || !in.take(")"))) in.fail();
            return machine_.holdTip(name == "TRAORI");
        }
        if (in.peek() == '(') return call(name, in);
        if (name == "SUPA") return put(words_, 'G', 53);
        if (std::ranges::count(kIdleKeywords, name) > 0) return;
        if (!in.take("=")) return callSubprogram(name, in);
        const bool parameter = name[0] == 'R' && name.find_first_not_of("0123456789", 1) == std::string::npos;
        if (name == "A3" || name == "B3" || name == "C3")
            (axis_ = axis_.value_or(Vec3::Zero()))->coeffRef(name[0] - 'A') = value(in);
        else if (name == "CR")
            put(words_, 'R', value(in));
        else if (name == "TURN")
            put(words_, 'P', value(in) + 1);
        else if (name == "CTOL")
            machine_.allowBlending(value(in));
        else if (name == "RND" || name == "CHR" || name == "CHF")
            words_.corner = {name == "RND"   ? CornerBreak::Kind::Round
                             : name == "CHR" ? CornerBreak::Kind::ChamferByLeg
                                             : CornerBreak::Kind::ChamferByFace,
                             value(in)};
        else if (name == "SPOS" || name == "OTOL")
            value(in);
        else if (parameter || formulas_.has(name))
            formulas_.set(name, value(in));
        else
            in.fail();
    }

    void declare(DialectScanner& in) {
        if (!in.take("REAL") && !in.take("INT")) in.fail();
        do {
            const std::string name = in.name();
            formulas_.set(name, in.take("=") ? value(in) : 0);
        } while (in.take(","));
    }

    void callSubprogram(const std::string& name, DialectScanner& in) {
        const bool numbered = name[0] == 'L' && name.find_first_not_of("0123456789", 1) == std::string::npos;
        if (flow_.call(name, in)) return;
        if (!numbered) in.fail();
        machine_.leaveUnchecked(
            fmt::format("the subprogram {} is not in the file, so what it does is not checked.", name));
    }

    void call(const std::string& name, DialectScanner& in) {
        const bool hole = (name.size() == 7 && name >= "CYCLE81" && name <= "CYCLE89") || name == "CYCLE840";
        const bool pattern = name == "HOLES1" || name == "HOLES2";
        if (!hole && !pattern && name != "MSG" && name != "WORKPIECE" && name != "CYCLE800" && name != "CYCLE832") {
            if (std::ranges::none_of(std::array{"CYCLE", "POCKET", "SLOT", "LONGHOLE"},
                                     [&](const char* start) { return name.starts_with(start); }))
                in.fail();
            in = DialectScanner("");
            return machine_.leaveUnchecked(
                fmt::format("the control works out the moves of {}, and they are not checked.", excerpt(name)));
        }
        in.take("(");
        std::vector<double> arguments;  // Texts, and those left out, count as zero.
        while (!in.take(")")) {
            if (!arguments.empty() && !in.take(",")) in.fail();
            const char next = in.peek();
            if (next == '"') in.quoted();
            const bool mode = name == "CYCLE832" && arguments.size() == 1 && next == '_';  // Such as _FINISH.
            if (mode) in.name();
            arguments.push_back(next == '"' || next == ',' || next == ')' || mode ? 0 : value(in));
        }
        if (name == "CYCLE832") machine_.allowBlending(arguments.empty() ? 0 : arguments[0]);
        if (name == "CYCLE800") swivel(arguments);
        if (hole) defineCycle(std::stoi(name.substr(5)), arguments);
        if (pattern) drillPattern(name == "HOLES2", arguments);
    }

    void swivel(std::vector<double> arguments) {
        if (arguments.size() <= 1) return machine_.setPlane(std::nullopt);
        if (arguments.size() < 14 || arguments.size() > 16) throw InputError("CYCLE800 needs 14 to 16 arguments");
        const int mode = int(arguments[3]);
        if (int(arguments[2]) % 10 != 0 || mode < 0 || mode > 63)
            throw InputError("CYCLE800 is understood only for a new plane, turned axis by axis");
        Transform plane(Eigen::Translation3d(Vec3(arguments.data() + 4) * machine_.unit()));
        for (int step = 0; step < 3; ++step) {  // Two bits name each axis, from the lowest: 1 is X.
            const int axis = (mode >> (2 * step)) & 3;
            if (axis == 0) throw InputError("the mode of CYCLE800 does not name three axes");
            plane.rotate(turnAbout(axis - 1, arguments[7 + step]));
        }
        plane.translate(Vec3(arguments.data() + 10) * machine_.unit());
        if (arguments[0] == 1 || arguments[0] == 2 || arguments[0] == 4) machine_.retract();
        machine_.setPlane(plane);
        if (arguments[13] != 0) machine_.turnToPlane();
    }

    GcodeMachine& machine_;
    Formulas formulas_;
    SiemensFlow flow_;
    GcodeWords words_;
    bool dwell_ = false, incremental_ = false, edgeNamed_ = false;
    bool modal_ = false;  ///< The line has MCALL.
    std::optional<NamedCycle> once_, everyMove_;
    double speed_ = 0;
    std::optional<Vec3> axis_;
    ToolNames toolNames_;
};

}  // namespace

std::unique_ptr<Dialect> siemensDialect(GcodeMachine& machine, LineWalk& walk) {
    return std::make_unique<SiemensDialect>(machine, walk);
}

}  // namespace burin
