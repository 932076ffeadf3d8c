#include "core/nc/read/apt_reader.h"

#include <fmt/format.h>

#include <utility>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/text.h"
#include "core/nc/read/apt_records.h"
#include "core/nc/read/apt_spindle.h"
#include "core/nc/read/apt_spline.h"

namespace burin {
namespace {

bool isOneOf(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

Vec3 tripleAt(const std::vector<double>& numbers, std::size_t first) {
    return {numbers[first], numbers[first + 1], numbers[first + 2]};
}

Vec3 directionAt(const std::vector<double>& numbers, std::size_t first) {
    const Vec3 direction = tripleAt(numbers, first);
    if (direction.norm() < 1e-6) throw InputError("a direction has no length");
    return direction.normalized();
}

/// The numbers of a record that holds nothing else, and one of `counts` of them.
std::vector<double> onlyNumbers(const AptRecord& record, std::initializer_list<std::size_t> counts) {
    std::vector<double> numbers = record.numbers();
    if (numbers.size() != record.items.size() || std::ranges::find(counts, numbers.size()) == counts.end() ||
        std::ranges::any_of(numbers, [](double value) { return std::abs(value) > 1e8; }))
        throw InputError(fmt::format("the numbers of this {} are not understood", record.major));
    return numbers;
}

class AptMachine {
public:
    AptMachine(ProgramReading& reading, double unit) : reading_(reading), unit_(unit) {}

    void execute(const AptRecord& record) {
        const std::string& major = record.major;
        if (takeSpline(record)) return;
        fromNx_ |= major == "TLDATA" || major == "MSYS" ||
                   (major == "TOOL" && !record.items.empty() && record.items[0].starts_with("PATH"));
        source_ = {.unit = unit_, .lastLine = record.lastLine, .plain = !moved_};
        line_ = circle_ ? circle_->line : record.line;
        if (major == "GOTO" || major == "FROM") {
            goTo(record);
        } else if (major == "GODLTA") {
            const std::vector<double> step = onlyNumbers(record, {1, 3});
            if (!located_) throw InputError("GODLTA starts from a place that is not known");
            source_.plain = false;
            add({.to = at_ + unit_ * (step.size() == 1 ? Vec3(axis_ * step[0]) : frame_.linear() * tripleAt(step, 0))},
                std::exchange(rapid_, false));
        } else if (major == "CIRCLE") {
            startCircle(record);
        } else if (major == "RAPID") {
            rapid_ = true;
        } else if (major == "CYCLE") {
            setCycle(record);
        } else if (major == "TLAXIS") {
            axis_ = frame_.linear() * directionAt(onlyNumbers(record, {3}), 0);
        } else if (major == "MSYS" || major == "CSYS") {
            setFrame(record);
        } else if (major == "GOHOME" || major == "RETRCT") {
            located_ = false;
            risen_ = true;
        } else if (!setTool(record)) {
            setMode(record);
        }
    }

    void finish() {
        endSpline();
        if (circle_) throw InputError(fmt::format("line {}: a CIRCLE has no GOTO after it", circle_->line));
        if (!reading_.contacts.empty()) reading_.contacts.resize(reading_.program.blocks.size());
    }

private:
    struct Circle {
        Vec3 centre, normal;
        int line = 0, turns = 1;
    };

    /// Distances along the tool's axis from a hole's point.
    struct Cycle {
        double depth = 0, clear = 0, retract = 0;
        bool taps = false;
    };

    /// Any other record ends the curve.
    bool takeSpline(const AptRecord& record) {
        if (record.major.empty()) return false;
        if (record.major != "KNOT" && record.major != "CNTRL") {
            endSpline();
            if (record.major != "NURBS") return false;
            if (!located_ || circle_) throw InputError("a NURBS starts from a place that is not known");
            spline_.emplace();
            line_ = record.line;
        } else if (!spline_) {
            throw InputError(fmt::format("{} has no NURBS before it", record.major));
        } else if (record.major == "KNOT") {
            std::ranges::copy(onlyNumbers(record, {record.items.size()}), std::back_inserter(spline_->knots));
        } else {
            const std::vector<double> n = onlyNumbers(record, {3, 4});
            spline_->points.emplace_back((frame_ * (tripleAt(n, 0) * unit_)).homogeneous());
            if (n.size() == 4) spline_->points.back().w() = n[3];
        }
        source_ = {.unit = unit_, .lastLine = record.lastLine, .plain = false};
        return true;
    }

    void endSpline() {
        if (const std::optional<AptSpline> spline = std::exchange(spline_, std::nullopt))
            for (const Vec3& end : spline->chordsFrom(at_)) add({.to = end}, false);
    }

    void warn(std::string_view text) {
        if (std::ranges::none_of(reading_.warnings, [&](const std::string& each) { return each.ends_with(text); }))
            reading_.warnings.push_back(fmt::format("Line {}: {}", line_, text));
    }

    void setMode(const AptRecord& record) {
        const std::string& major = record.major;
        const std::vector<double> numbers = record.numbers();
        if (major == "FEDRAT") {
            if (numbers.empty()) throw InputError("FEDRAT has no number");
            const bool inch = record.has("IPM") || record.has("IPR");
            const double unit = inch ? 25.4 : record.has("MMPM") || record.has("MMPR") ? 1 : unit_;
            feed_ = numbers[0] * unit * (record.has("IPR") || record.has("MMPR") ? speed() : 1);
        } else if (major == "SPINDL") {
            spindle_.apply(record);
        } else if (major == "UNITS" || major == "UNIT") {
            if (!record.has("MM") && !record.has("INCH") && !record.has("INCHES"))
                throw InputError("the unit is neither MM nor INCHES");
            unit_ = record.has("MM") ? 1 : 25.4;
        } else if (major == "CUTCOM") {
            if (!record.has("OFF")) warn("the path is taken as the cutter's centre, with no compensation added.");
        } else if (major == "INSERT") {
            const std::string first = record.items.empty() ? "" : record.items[0];
            if (first.find_first_of("GXYZN") == 0 && first.find_first_of("-.0123456789") == 1)
                throw InputError("INSERT passes G-code to the control, which is not followed");
        } else if (major == "TRNTYP"
                       ? !record.has("WORLD")
                       : !major.starts_with("CSI_") &&
                             !isOneOf(major, {"",       "AUXFUN", "CLRSRF", "COOLNT",      "DELAY",  "DISPLY",
                                              "END",    "FINI",   "INTOL",  "END-OF-PATH", "LINTOL", "MACHIN",
                                              "MODE",   "MULTAX", "OPSTOP", "OUTTOL",      "PAINT",  "PARTNO",
                                              "PPRINT", "REMARK", "REWIND", "SELECT",      "SELCTL", "SEQNO",
                                              "STOP",   "TMARK",  "TOLER",  "TOOL",        "TPRINT"})) {
            throw InputError(fmt::format("the record {} is not understood", excerpt(major)));
        }
    }

    void changeTool(int number) {
        Program& program = reading_.program;
        if (!risen_)
            program.changes.push_back(
                {.block = program.blocks.size() - 1, .line = line_, .tool = number, .byPost = true});
        spindle_.changeTool();
        located_ = false;
        tool_ = number;
    }

    double speed() const { return spindle_.speedFor(cutter_ ? cutter_->diameter : 0); }

    bool setTool(const AptRecord& record) {
        const std::vector<double> n = record.numbers();
        const auto at = [&](std::size_t i) { return i < n.size() ? n[i] : 0; };
        if (isOneOf(record.major, {"LOAD", "LOADTL", "TOOLNO"})) {
            if (at(0) < 0 || at(0) > 1e6) throw InputError("the tool's number is not understood");
            if (int(at(0)) != tool_) changeTool(int(at(0)));
            const std::optional<double> offset = record.after(record.has("ADJUST") ? "ADJUST" : "OSETNO");
            if (std::abs(offset.value_or(0)) > 1e6) throw InputError("the tool's length offset is not understood");
            lengthOffset_ = offset && int(*offset) != tool_ ? std::abs(int(*offset)) : kOwnLength;
            reading_.program.offsetsLengths |= offset.value_or(0) != 0;
            toolNamed_ = true;
        } else if (record.major == "CUTTER" || record.major == "TLDATA") {
            const bool nx = record.major == "TLDATA";
            const double tip = at(4);  // From the horizontal.
            const double taper = at(nx ? 3 : 5);
            cutter_.reset();
            const bool flatTippedCone =
                !nx && at(0) > 0 && at(1) == 0 && tip == 0 && taper > 0 && taper < 90 && at(6) > 0;
            if (flatTippedCone)
                cutter_ = {.shape = ToolShape::Cone,
                           .diameter = (at(0) + 2 * at(6) * std::tan(radians(taper))) * unit_,
                           .angle = 2 * taper,
                           .flatTipDiameter = at(0) * unit_};
            else if (at(0) <= 0 || taper != 0 || (nx && !record.has("MILL")) || tip < 0 || tip >= 90 ||
                     (tip > 0 && at(1) > 0) || at(1) > 0.501 * at(0))
                warn("a cutter has a shape that is not read, and must be given.");
            else if (tip > 0)
                cutter_ = {.shape = ToolShape::Cone, .diameter = at(0) * unit_, .angle = 180 - 2 * tip};
            else
                cutter_ = endMill(at(0) * unit_, at(1) * unit_);
            if (n.size() == 1) warn("a cutter has only a diameter, which stands for a flat end mill.");
            cutterNamed_ = true;
        } else {
            return false;
        }
        return true;
    }

    /// A cutter's record comes before or after its number, so they are paired when the tool first moves.
    void pairCutter() {
        const bool numbered = std::exchange(toolNamed_, false);
        if (!std::exchange(cutterNamed_, false)) return;
        const auto known = reading_.cutters.find(tool_);
        if (known != reading_.cutters.end() && known->second != cutter_) {
            if (numbered) warn("one tool number has two cutters; the later one is given a number of its own.");
            tool_ = std::max(reading_.cutters.rbegin()->first, 200) + 1;
            located_ = false;
        }
        if (cutter_) reading_.cutters[tool_] = *cutter_;
    }

    /// NX writes each operation in its own MSYS, and all are brought into the first. CSYS only tells the tool's axis.
    void setFrame(const AptRecord& record) {
        const Vec3 before = axis_;
        if (record.major == "CSYS") {
            const std::vector<double> n = onlyNumbers(record, {12});
            axis_ = directionAt({n[2], n[6], n[10]}, 0);
            located_ &= axis_.isApprox(before, 1e-6);
            return;
        }
        const std::vector<double> n = onlyNumbers(record, {9});
        Transform system = Transform::Identity();
        const Vec3 x = directionAt(n, 3);
        const Vec3 z = x.cross(directionAt(n, 6));
        if (z.norm() < 0.99) throw InputError("the axes of MSYS are not at right angles");
        system.linear() << x, z.normalized().cross(x), z.normalized();
        system.translation() = tripleAt(n, 0) * unit_;
        if (!firstSystem_) firstSystem_ = system;
        moved_ = !system.isApprox(*firstSystem_, 1e-9);
        frame_ = moved_ ? firstSystem_->inverse(Eigen::Isometry) * system : Transform::Identity();
        axis_ = frame_.linear().col(2);
        located_ = false;
    }

    void setCycle(const AptRecord& record) {
        if (record.has("OFF") || record.has("INIT")) {
            drilling_ = false;
            return;
        }
        drilling_ = true;
        if (record.has("ON") && cycle_.depth > 0) return;
        const auto either = [&](std::string_view word, std::string_view other) {
            return record.after(word) ? record.after(word) : record.after(other);
        };
        const std::optional<double> depth = either("FEDTO", "DEPTH");
        if (!depth || record.has("BACK") ||
            !isOneOf(record.items[0], {"DRILL", "DEEP", "DEEP2", "BRKCHP", "FACE", "TAP", "REAM", "BORE"}))
            throw InputError("this kind of CYCLE is not understood");
        const double clear = either("RAPTO", "CLEAR").value_or(0);
        cycle_ = {std::abs(*depth) * unit_, clear * unit_,
                  std::max(clear, either("RTRCTO", "RETURN").value_or(clear)) * unit_, record.items[0] == "TAP"};
        if (const std::optional<double> feed = either("MMPM", "IPM")) feed_ = *feed * (record.has("IPM") ? 25.4 : 1);
    }

    void startCircle(const AptRecord& record) {
        const std::vector<double> n = record.numbers();
        const double turns = record.after("TIMES").value_or(1);
        if (n.size() < 6 || n.size() + (record.has("TIMES") ? 1 : 0) != record.items.size() || turns <= 0 ||
            turns > 1e4 || circle_)
            throw InputError("this CIRCLE is not understood");
        if (!located_) throw InputError("a CIRCLE starts from a place that is not known");
        // NX, which alone gives eleven numbers, turns clockwise about the axis that it writes.
        const double hand = fromNx_ || n.size() - (record.has("TIMES") ? 1 : 0) == 11 ? -1 : 1;
        circle_ = {frame_ * (tripleAt(n, 0) * unit_), frame_.linear() * directionAt(n, 3) * hand, record.line,
                   int(std::ceil(turns))};
    }

    void goTo(const AptRecord& record) {
        const std::vector<double> n = onlyNumbers(record, {3, 6, 9, 12});
        const Vec3 to = frame_ * (tripleAt(n, 0) * unit_);
        if (n.size() >= 6) axis_ = frame_.linear() * directionAt(n, 3);
        if (record.major == "FROM") located_ = false;
        const bool rapid = std::exchange(rapid_, false) || record.major == "FROM";
        pairCutter();
        if (circle_)
            followCircle(*std::exchange(circle_, std::nullopt), to);
        else if (drilling_)
            drill(to);
        else
            add({.to = to}, rapid);
        reading_.sources.back().restatable =
            source_.plain && !source_.approach && line_ == record.line && n.size() <= 6;

        // After the axis, or in a comment as NX has it: a contact point, a normal, or both.
        const std::vector<double> more = n.size() > 6 ? std::vector(n.begin() + 6, n.end())
                                                      : parseNumbers(record.comment).value_or(std::vector<double>());
        if (more.size() != 3 && more.size() != 6) return;
        reading_.contacts.resize(reading_.program.blocks.size());
        const bool normalAlone = n.size() == 9 && std::abs(tripleAt(more, 0).norm() - 1) < 1e-3;
        if (!normalAlone) reading_.contacts.back().point = frame_ * (tripleAt(more, 0) * unit_);
        if (normalAlone || more.size() == 6)
            reading_.contacts.back().normal = frame_.linear() * directionAt(more, more.size() - 3);
    }

    /// Pecks stay within the hole, and are left out.
    void drill(const Vec3& hole) {
        source_.plain = false;
        const double height = located_ ? std::max(cycle_.clear, (at_ - hole).dot(axis_)) : cycle_.retract;
        if (located_ && (at_ - hole).dot(axis_) < height)
            add({.to = at_ + axis_ * (height - (at_ - hole).dot(axis_))}, true);
        add({.to = hole + axis_ * height}, true);
        add({.to = hole + axis_ * cycle_.clear}, true);
        add({.to = hole - axis_ * cycle_.depth}, false);
        add({.to = hole + axis_ * cycle_.retract}, true);
    }

    /// The circle is worked out about Z. One that lies in no principal plane comes out as chords.
    void followCircle(const Circle& circle, const Vec3& to) {
        const Vec3 x = circle.normal.unitOrthogonal();
        Eigen::Matrix3d toWorld;
        toWorld << x, circle.normal.cross(x), circle.normal;
        const Vec3 start = toWorld.transpose() * (at_ - circle.centre);
        Move local{.to = toWorld.transpose() * (to - circle.centre), .curve = Curve::Anticlockwise};
        const Vec3 end = local.to;
        if (xy(start).norm() < 1e-4 || std::abs(xy(start).norm() - xy(end).norm()) > 0.05)
            throw InputError(fmt::format("an arc starts at radius {} and ends at {}", formatNumber(xy(start).norm()),
                                         formatNumber(xy(end).norm())));
        int normal = 0;
        const bool principal = circle.normal.cwiseAbs().maxCoeff(&normal) > 1 - 1e-12;
        const double pitch = (end - start).z() / (circle.turns - 1 + sweepOf(start, local) / (2 * kPi));
        for (int turn = 1; turn <= circle.turns; ++turn) {
            const Vec3 from = start + Vec3(0, 0, pitch * (turn - 1));
            const bool last = turn == circle.turns;
            local.to = last ? end : Vec3(from + Vec3(0, 0, pitch));
            if (principal) {
                add({.to = last ? to : Vec3(at_ + circle.normal * pitch),
                     .curve = circle.normal[normal] > 0 ? Curve::Anticlockwise : Curve::Clockwise,
                     .plane = std::array{Plane::YZ, Plane::ZX, Plane::XY}[normal],
                     .centre = circle.centre},
                    false);
                continue;
            }
            Pass chords;
            appendChords(from, local, 2e-4, chords);
            for (const Vec3& point : chords) add({.to = circle.centre + toWorld * point}, false);
        }
    }

    void add(Move move, bool rapid) {
        move.kind = rapid ? MoveKind::Rapid : MoveKind::Cut;
        move.feed = feed_;
        move.axis = axis_;
        source_.approach = !std::exchange(located_, true);
        reading_.program.blocks.push_back({.from = source_.approach ? move.to : at_,
                                           .move = move,
                                           .line = line_,
                                           .tool = tool_,
                                           .spindleOn = spindle_.turning(),
                                           .approach = source_.approach,
                                           .speed = float(speed()),
                                           .lengthOffset = lengthOffset_,
                                           .reversed = spindle_.reversed() && !(drilling_ && cycle_.taps)});
        spindle_.noteMove();
        risen_ = false;
        reading_.sources.push_back(source_);
        at_ = move.to;
    }

    ProgramReading& reading_;
    double unit_;
    BlockSource source_;
    int line_ = 0, tool_ = 1, lengthOffset_ = kOwnLength;
    double feed_ = 0;
    AptSpindle spindle_;
    Vec3 at_ = Vec3::Zero(), axis_ = Vec3::UnitZ();
    Transform frame_ = Transform::Identity();
    std::optional<Transform> firstSystem_;
    std::optional<Circle> circle_;
    std::optional<AptSpline> spline_;
    std::optional<Tool> cutter_;
    Cycle cycle_;
    bool fromNx_ = false, risen_ = true;
    bool located_ = false, rapid_ = false, drilling_ = false, moved_ = false, toolNamed_ = false, cutterNamed_ = false;
};

}  // namespace

ProgramReading readApt(std::string text, const Context& context) {
    ProgramReading reading{.format = ProgramFormat::Apt, .program = {.text = std::move(text)}};
    const std::vector<std::string_view> lines = linesOf(reading.program.text);
    // NX states no unit; its feeds tell.
    const auto firstFeed =
        std::ranges::find_if(lines, [](std::string_view line) { return line.starts_with("FEDRAT"); });
    AptMachine machine(reading, firstFeed != lines.end() && firstFeed->find("IP") != std::string_view::npos ? 25.4 : 1);
    for (std::size_t next = 0, count = 0; next < lines.size(); ++count) {
        if (count % 4096 == 0) context.report(double(next) / double(lines.size()));
        const AptRecord record = takeAptRecord(lines, next);
        try {
            machine.execute(record);
        } catch (const InputError& error) {
            throw InputError(fmt::format("line {}: {}", record.line, error.what()));
        }
    }
    machine.finish();
    return reading;
}

}  // namespace burin
