#include "core/io/gcode_reader.h"

#include <fmt/format.h>

#include <array>
#include <bitset>

#include "core/base/error.h"
#include "core/base/number.h"

namespace burin {
namespace {

/// The words of one line.
struct GcodeWords {
    bool has(char letter) const { return given[letter - 'A']; }
    double operator[](char letter) const { return has(letter) ? values[letter - 'A'] : 0; }

    std::bitset<26> given;
    std::array<double, 26> values;
    std::vector<int> g, m;  ///< In tenths, so that G91.1 is 911.
};

class GcodeMachine {
public:
    GcodeMachine(Program& program, const GcodeOptions& options) : program_(program), options_(options) {}

    void execute(std::string_view text, int line) {
        line_ = line;
        scan(text);
        machineCoordinates_ = false;
        for (const int code : words_.g) applyG(code);
        if (words_.has('F')) feed_ = words_['F'] * scale_;
        if (words_.has('S')) speed_ = words_['S'];
        if (words_.has('T')) selected_ = int(words_['T']);
        for (const int code : words_.m) applyM(code);
        const bool turns = words_.has('A') || words_.has('B') || words_.has('C');
        if (turns && !options_.rotary) fail("it turns a rotary axis, and only three-axis programs are read here");
        if (turns || words_.has('X') || words_.has('Y') || words_.has('Z')) move();
    }

private:
    [[noreturn]] void fail(std::string_view cause) const { throw InputError(fmt::format("line {}: {}", line_, cause)); }

    void scan(std::string_view text) {
        words_.given.reset();
        words_.g.clear();
        words_.m.clear();
        for (std::size_t i = 0; i < text.size() && text[i] != ';';) {
            const char letter = text[i++];
            if (letter == ' ' || letter == '%' || letter == '\r') continue;
            if (letter == '(') {
                i = text.find(')', i) + 1;
                if (i == 0) fail("a comment is not closed");
                continue;
            }
            const std::size_t begin = i;
            while (i < text.size() && text[i] >= '-' && text[i] <= '9') ++i;
            const std::optional<double> value = parseNumber(text.substr(begin, i - begin));
            if (!value || std::abs(*value) > 1e8 ||
                std::string_view("XYZGIJKFMSTHPQNABC").find(letter) == std::string::npos)
                fail(fmt::format("\"{}\" is not understood", text.substr(begin - 1, i - begin + 1)));
            if (letter == 'G' || letter == 'M') {
                (letter == 'G' ? words_.g : words_.m).push_back(int(std::lround(*value * 10)));
                continue;
            }
            if (words_.has(letter)) fail(fmt::format("{} is given twice", letter));
            words_.given[letter - 'A'] = true;
            words_.values[letter - 'A'] = *value;
        }
    }

    void applyG(int code) {
        if (code == 0 || code == 10 || code == 20 || code == 30) {
            motion_ = code / 10;
        } else if (code == 170 || code == 180 || code == 190) {
            plane_ = code == 170 ? Plane::XY : code == 180 ? Plane::ZX : Plane::YZ;
        } else if (code == 200 || code == 210) {
            scale_ = code == 200 ? 25.4 : 1;
        } else if (code == 530) {
            machineCoordinates_ = true;
        } else if (code == 640) {
            if (words_['P'] <= 0) fail("G64 without P rounds corners without bound");
            program_.blending = std::max(program_.blending, words_['P'] * scale_);
        } else if (code == 800) {
            motion_ = -1;
        } else {
            constexpr std::array kMotionless{40, 400, 430, 490, 540, 550, 560, 570, 580, 590, 610, 900, 911, 940};
            if (std::ranges::find(kMotionless, code) == kMotionless.end())
                fail(fmt::format("G{} is not understood", formatNumber(code / 10.0)));
        }
    }

    void applyM(int code) {
        if (code == 0 || code == 60) {  // At a pause too the operator may change the tool, and jog.
            tool_ = selected_;
            known_.reset();
            turning_ &= code == 0;
        } else if (code == 30 || code == 50) {
            turning_ = code == 30;
        } else if (code != 20 && code != 300 && code != 70 && code != 80 && code != 90) {
            fail(fmt::format("M{} is not understood", formatNumber(code / 10.0)));
        }
    }

    void move() {
        if (motion_ < 0) fail("an axis word has no G0, G1, G2 or G3");
        const Vec3 rotaryFrom = rotary_;
        for (int axis = 0; axis < 3; ++axis)
            if (words_.has(char('A' + axis))) rotary_[axis] = words_[char('A' + axis)];
        if (motion_ == 0 && known_.none() && !words_.has('X') && !words_.has('Y') && !words_.has('Z')) return;
        if (machineCoordinates_) {
            if (motion_ != 0 || words_.has('X') || words_.has('Y') || words_['Z'] != 0 || rotary_ != rotaryFrom)
                fail("G53 is understood only as G53 G0 Z0");
            known_.reset();
            return;
        }
        // Grbl has no M6: its first tool is the one named before anything moves.
        if (program_.blocks.empty() && tool_ == 0) tool_ = selected_;
        Block block{.from = at_, .line = line_, .tool = tool_, .spindleOn = turning_ && speed_ > 0};
        block.located = known_.all();
        block.rotaryFrom = rotaryFrom;
        block.rotaryTo = rotary_;
        for (int axis = 0; axis < 3; ++axis) {
            if (!words_.has(char('X' + axis))) continue;
            at_[axis] = words_[char('X' + axis)] * scale_;
            known_[axis] = true;
        }
        if (!block.located && (motion_ != 0 || !known_[2]))
            fail("the tool must first come in by G0, to a height and then to a place");
        if (motion_ > 0 && feed_ <= 0) fail("a feed move has no feed");
        block.move = {.to = at_, .kind = motion_ == 0 ? MoveKind::Rapid : MoveKind::Cut, .feed = feed_};
        if (motion_ > 1) makeArc(block);
        program_.blocks.push_back(block);
    }

    void makeArc(Block& block) const {
        Move& arc = block.move;
        arc.curve = motion_ == 2 ? Curve::Clockwise : Curve::Anticlockwise;
        arc.plane = plane_;
        arc.centre = block.from + Vec3(words_['I'], words_['J'], words_['K']) * scale_;
        const double start = inPlane(block.from - arc.centre, plane_).norm();
        const double end = inPlane(arc.to - arc.centre, plane_).norm();
        if (start < 0.002) fail("an arc has no centre");
        if (std::abs(start - end) > std::clamp(0.001 * start, 0.005, 0.5))
            fail(fmt::format("an arc starts at radius {} and ends at {}", formatNumber(start), formatNumber(end)));
    }

    Program& program_;
    GcodeOptions options_;
    Vec3 rotary_ = Vec3::Zero();
    GcodeWords words_{};
    int line_ = 0;
    int motion_ = -1;
    int selected_ = 0;
    int tool_ = 0;
    Plane plane_ = Plane::XY;
    double scale_ = 1;
    double feed_ = 0;
    double speed_ = 0;
    bool turning_ = false;
    bool machineCoordinates_ = false;
    Vec3 at_ = Vec3::Zero();
    std::bitset<3> known_;
};

}  // namespace

Program readGcode(std::string text, const Context& context) {
    return readGcode(std::move(text), GcodeOptions(), context);
}

Program readGcode(std::string text, const GcodeOptions& options, const Context& context) {
    Program program{.text = std::move(text)};
    const std::vector<std::string_view> lines = split(program.text, '\n');
    program.blocks.reserve(lines.size());
    GcodeMachine machine(program, options);
    for (std::size_t i = 0; i < lines.size(); ++i) {
        if (i % 16384 == 0) context.report(double(i) / double(lines.size()));
        machine.execute(lines[i], int(i) + 1);
    }
    return program;
}

}  // namespace burin
