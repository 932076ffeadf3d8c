#include "core/post/post.h"

#include <fmt/format.h>

#include <utility>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/post/nc_writer.h"
#include "core/toolpath/budget.h"

namespace burin {
namespace {

class ProgramWriter {
public:
    explicit ProgramWriter(const PostSettings& settings)
        : settings_(settings), grbl_(settings.control == Control::Grbl), out_(settings.unit, settings.tolerance) {}

    void begin(std::span<const PostSection> sections) {
        out_.comment("Burin", settings_.title);
        if (!settings_.clamping.empty()) out_.comment("Clamp with this up", settings_.clamping);
        if (grbl_ && settings_.machine != Machine::ThreeAxis)
            throw InputError("Grbl has no rotary axes; choose the machine 3axis or another post");
        std::vector<int> listed;
        for (const PostSection& section : sections) {
            if (std::ranges::find(listed, section.toolNumber) != listed.end()) continue;
            listed.push_back(section.toolNumber);
            out_.comment("Tool", describe(section));
        }
        out_.line(fmt::format("{} G90 G91.1 G94 G17 G40", settings_.unit == LengthUnit::Inch ? "G20" : "G21"));
        out_.line(fmt::format("G{}", settings_.workOffset));
        // Q0 keeps LinuxCNC from merging moves, which would add to the deviation.
        if (!grbl_) out_.line(fmt::format("G64 P{} Q0", out_.length(settings_.tolerance * budget::kBlending)));
    }

    void write(const PostSection& section, int index, const Context& context) {
        const Toolpath& path = *section.toolpath;
        const bool turns = settings_.machine != Machine::ThreeAxis && !path.moves.empty() && angles_ != section.angles;
        if (turns && angles_) retract();
        if (!path.moves.empty()) out_.setSection(index);
        out_.comment("Operation", section.name);
        if (path.moves.empty()) return;
        if (section.toolNumber != tool_) {
            changeTool(section);
            if (turns) retract();  // The new tool has another length.
        }
        if (turns) turnTable(section.angles);
        if (std::exchange(speed_, section.spindleSpeed) != section.spindleSpeed) {
            out_.line(fmt::format("S{} M3", std::lround(speed_)));
            if (grbl_) out_.line("G4 P3");  // Grbl does not wait for the spindle.
        }
        setCoolant(section.coolant);
        out_.approach(path.start);
        for (std::size_t i = 0; i < path.moves.size(); ++i) {
            if (i % 16384 == 0) context.checkpoint();
            out_.move(path.from(i), path.moves[i]);
        }
        out_.selectPlane(Plane::XY);
    }

    PostedText end() {
        if (angles_ && !angles_->isZero(0)) {
            retract();
            turnTable(Vec3::Zero());
        }
        stop();
        out_.line("M30");
        return out_.take();
    }

private:
    static std::string describe(const PostSection& section) {
        return fmt::format("T{} {} mm", section.toolNumber, specOf(section.tool));
    }

    void retract() { out_.riseTo(settings_.turningHeight); }

    void turnTable(const Vec3& angles) {
        const auto word = [&](int axis) {
            const std::string number = formatNumber(angles[axis], kAngleDecimals);
            return fmt::format("{}{}{}", char('A' + axis), number, number.find('.') == std::string::npos ? "." : "");
        };
        out_.line(fmt::format("G0 {} {}", word(settings_.machine == Machine::Xyzac ? 0 : 1), word(2)));
        angles_ = angles;
    }

    void setCoolant(Coolant coolant) {
        if (grbl_ && coolant == Coolant::Mist)
            throw InputError("Grbl has no mist coolant unless specially built; choose flood or off");
        if (coolant == coolant_) return;
        if (coolant_ != Coolant::Off) out_.line("M9");
        if (coolant != Coolant::Off) out_.line(coolant == Coolant::Flood ? "M8" : "M7");
        coolant_ = coolant;
    }

    void stop() {
        setCoolant(Coolant::Off);
        if (std::exchange(speed_, 0) != 0) out_.line("M5");
        if (settings_.home) out_.line("G53 G0 Z0");
    }

    void changeTool(const PostSection& section) {
        stop();
        const bool first = std::exchange(tool_, section.toolNumber) == 0;
        if (!grbl_) {
            out_.line(fmt::format("T{} M6", tool_));
            out_.line(fmt::format("G43 H{}", tool_));
            return;
        }
        if (tool_ > 255) throw InputError(fmt::format("T{}: Grbl takes tool numbers up to 255", tool_));
        out_.line(fmt::format("T{}", tool_));
        if (first) return;
        out_.comment("Fit and set Z for", describe(section));
        out_.line("M0");
    }

    const PostSettings& settings_;
    bool grbl_;
    NcWriter out_;
    int tool_ = 0;
    std::optional<Vec3> angles_;  ///< Unknown until the program has set them.
    double speed_ = 0;
    Coolant coolant_ = Coolant::Off;
};

}  // namespace

PostedText post(std::span<const PostSection> sections, const PostSettings& settings, const Context& context) {
    ProgramWriter writer(settings);
    writer.begin(sections);
    for (std::size_t i = 0; i < sections.size(); ++i) writer.write(sections[i], int(i), context);
    return writer.end();
}

}  // namespace burin
