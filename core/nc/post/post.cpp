#include "core/nc/post/post.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/text.h"
#include "core/nc/post/nc_writer.h"
#include "core/nc/post/step_writer.h"

namespace burin {
namespace {

/// What every control takes as a program's name.
std::string plainName(std::string_view text) {
    constexpr std::size_t kLongestName = 24;
    std::string name;
    for (const char c : text) {
        const bool kept = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '-';
        if (name.size() < kLongestName && (kept || !name.ends_with('_'))) name += kept ? c : '_';
    }
    return name.find_first_not_of("_-") == std::string::npos ? "BURIN" : name;
}

bool offsetsWear(const PostSection& section) {
    return std::ranges::any_of(section.toolpath->events,
                               [](const PathEvent& event) { return std::holds_alternative<WearOffset>(event.step); });
}

class ProgramWriter {
public:
    ProgramWriter(std::span<const PostSection> sections, const PostSettings& settings)
        : sections_(sections),
          settings_(settings),
          post_(descriptionOf(settings)),
          rotary_(settings.machine != Machine::ThreeAxis),
          out_(settings.unit, settings.tolerance, post_) {}

    void begin() {
        using enum PostField;
        if (rotary_ && !post_.has(PostEvent::Turn))
            throw InputError(post_.name + " has no rotary axes; choose the machine 3axis or another post");
        out_.set(Title, out_.commentOf("Burin", settings_.title));
        out_.set(Notes, notes());
        out_.set(Unit, post_.numbersIn(settings_.unit).word);
        out_.set(Offset, post_.workOffsets.at(settings_.workOffset - 54));
        out_.set(Number, fmt::format("{:0{}}", settings_.number, post_.numberDigits));
        out_.set(Name, plainName(std::string_view(settings_.title).substr(0, settings_.title.rfind('.'))));
        out_.set(Blending, out_.length(usualSmoothing()));
        for (int axis = 0; axis < 3 && !settings_.blank.isEmpty(); ++axis) {
            out_.set(PostField(int(LowX) + axis), out_.coordinate(settings_.blank.min()[axis]));
            out_.set(PostField(int(HighX) + axis), out_.coordinate(settings_.blank.max()[axis]));
        }
        out_.writesArcs = settings_.arcs;
        out_.write(PostEvent::Start);
        switchTipControl(false);
    }

    void write(std::size_t index, const Context& context) {
        const PostSection& section = sections_[index];
        const Toolpath& path = *section.toolpath;
        if (path.moves.empty()) return out_.comment("Operation", section.name);
        const bool changes = section.toolNumber != tool_;
        const bool holdsTip = path.turns() && post_.has(PostEvent::TipControlOn);
        const bool leaves = post_.homes && (changes || holdsTip || (rotary_ && angles_ != section.angles));
        const bool turns = rotary_ && (leaves || angles_ != section.angles);
        if (leaves) goHome(changes);
        if (!post_.homes && turns && angles_) out_.riseTo(settings_.turningHeight);
        if (changes) makeRoomForChange(turns ? settings_.turningHeight : -kInfinity);
        out_.setSection(int(index));
        out_.comment("Operation", section.name);
        out_.set(PostField::Speed, std::to_string(std::lround(section.spindleSpeed)));
        if (changes) changeTool(index);
        if (!post_.homes && turns && changes) out_.riseTo(settings_.turningHeight);  // The new tool has another length.
        if (turns) turnTable(section.angles);
        if (const double before = std::exchange(speed_, section.spindleSpeed); before != speed_)
            out_.write(before != 0 && post_.has(PostEvent::NewSpeed) ? PostEvent::NewSpeed : PostEvent::SpindleOn);
        setCoolant(section.coolant);
        if (leaves)
            out_.comeIn(path.start, holdsTip ? PostEvent::TipControlOn : PostEvent::ComeIn);
        else
            out_.approach(path.start);
        const bool ownSmoothing = post_.has(PostEvent::Smoothing) && section.smoothing > 0 &&
                                  out_.length(smoothingOf(section)) != out_.length(usualSmoothing());
        if (ownSmoothing) smooth(smoothingOf(section), section.rough);
        if (path.turns())
            writeTurning(path, linkageFor(section, settings_), context);
        else
            writeSteps(path, post_, out_, context);
        out_.selectPlane(Plane::XY);
        if (ownSmoothing) smooth(usualSmoothing(), false);
        last_ = &section;
    }

    PostedText end() {
        const bool turned = angles_ && !angles_->isZero(0);
        if (post_.homes)
            goHome(true);
        else if (turned)
            out_.riseTo(settings_.turningHeight);
        if (turned) turnTable(Vec3::Zero());
        stop();
        switchTipControl(true);
        out_.write(PostEvent::End);
        return out_.take();
    }

private:
    std::string describe(const PostSection& section) const {
        Tool brief = section.tool;
        brief.holderOutline.clear();  // A comment has neither the room nor the marks for it.
        std::string spec = specOf(brief);
        const ToolShape shape = section.tool.shape;
        const std::string_view sizes = section.tool.threads()      ? "DP"
                                       : shape == ToolShape::Taper ? "TAD"
                                       : shape == ToolShape::Cone  ? "DAT"
                                                                   : "DR";
        for (const char size : sizes)  // Where colons may not stand, "bull:8:1" becomes "bull D8 R1".
            if (const std::size_t colon = spec.find(':');
                colon != std::string::npos && post_.commentMarks.find(':') == std::string::npos)
                spec.replace(colon, 1, {' ', size});
        return fmt::format("T{} {} mm", section.toolNumber, spec);
    }

    std::string notes() const {
        std::vector<std::string> lines;
        if (!settings_.clamping.empty()) lines.push_back(out_.commentOf("Clamp with this up", settings_.clamping));
        for (const PostSection& section : sections_)
            if (const std::string tool = out_.commentOf("Tool", describe(section));
                std::ranges::count(lines, tool) == 0)
                lines.push_back(tool);
        if (std::ranges::any_of(sections_, offsetsWear))
            lines.push_back(out_.commentOf("Note", "Compensation is for wear only. Set the tool radius to zero."));
        for (const std::string& remark : settings_.remarks)
            for (const std::string_view line : remarkLines(remark)) lines.push_back(out_.commentOf("Note", line));
        return fmt::format("{}", fmt::join(lines, "\n"));
    }

    double smoothingOf(const PostSection& section) const { return std::max(section.smoothing, out_.precision().step); }

    /// It holds between sections, and throughout for a post that cannot change it, so it must suit them all.
    double usualSmoothing() const {
        double least = out_.precision().blending;
        for (const PostSection& section : sections_)
            if (section.smoothing > 0) least = std::min(least, smoothingOf(section));
        return least;
    }

    void smooth(double length, bool rough) {
        out_.set(PostField::Blending, out_.length(length));
        out_.write(rough && post_.has(PostEvent::RoughSmoothing) ? PostEvent::RoughSmoothing : PostEvent::Smoothing);
    }

    /// A change that is not made at the top of the travel needs the tip higher by what the longest tool is longer.
    void makeRoomForChange(double height) {
        if (post_.homes || settings_.home || last_ == nullptr || last_->tool.stickout <= 0) return;
        const double growth = settings_.longestTool - last_->tool.stickout;
        if (const double needed = last_->toolpath->end().z() + growth; growth > 0 && needed > height)
            out_.riseTo(needed);
    }

    void goHome(bool stopping) {
        setCoolant(Coolant::Off);
        if (stopping) stopSpindle();
        out_.write(PostEvent::Home);
        if (rotary_) out_.write(PostEvent::CancelPlane);
    }

    void writeTurning(const Toolpath& path, const Linkage& linkage, const Context& context) {
        if (!post_.has(PostEvent::TurningFeed))
            throw InputError(post_.name + " cannot move five axes at once, since it has no [turning feed]");
        switchClamps(&CodePair::off);
        for (std::size_t i = 0; i < path.moves.size(); ++i) {
            context.checkpoint();
            const Vec3& angles = path.angles[i];
            Move move = path.moves[i];
            move.to = linkage.toPart(angles).inverse(Eigen::Isometry) * move.to;
            if (angles == (i > 0 ? path.angles[i - 1] : Vec3::Zero())) {
                out_.feedPerMinute();
                out_.move(move.to, move);
            } else {
                setAngles(angles);
                if (linkage.tipControl)
                    out_.tipMove(move);
                else
                    out_.turningMove(move, path.minutesOf(i));
            }
        }
        out_.feedPerMinute();
        if (linkage.tipControl) {
            out_.write(PostEvent::TipControlOff);
            angles_.reset();  // So the next section starts from home, with its length offset stated anew.
        }
        switchClamps(&CodePair::on);
    }

    void setAngles(const Vec3& angles) {
        const auto& [tiltAxis, turnAxis] = settings_.table.axes;
        out_.set(settings_.machine == Machine::Xyzac ? PostField::A : PostField::B,
                 out_.angle(tiltAxis.written(angles.x() + angles.y())));
        out_.set(PostField::C, out_.angle(turnAxis.written(angles.z())));
    }

    void turnTable(const Vec3& angles) {
        using enum PostField;
        const bool aboutX = settings_.machine == Machine::Xyzac;
        const double tilt = angles.x() + angles.y();
        const RotaryAxis& tiltAxis = settings_.table.axes[0];
        setAngles(angles);
        // A tilt about Y is a tilt about X between a quarter turn and its undoing.
        const Vec3 euler = aboutX ? Vec3(angles.z(), tilt, 0) : Vec3(angles.z() + 90, tilt, -90);
        for (int i = 0; i < 3; ++i) {
            out_.set(PostField(int(AboutX) + i), out_.angle(std::remainder(angles[i], 360)));
            out_.set(PostField(int(Euler1) + i), out_.angle(std::remainder(euler[i], 360)));
        }
        out_.set(Side, tiltAxis.counted(tilt) < 0 ? "-1" : "1");
        out_.set(Sign, tiltAxis.counted(tilt) < 0 ? "-" : "+");
        switchClamps(&CodePair::off);
        out_.write(angles.isZero(0) && post_.has(PostEvent::Level) ? PostEvent::Level : PostEvent::Turn);
        switchClamps(&CodePair::on);
        angles_ = angles;
    }

    void switchClamps(int CodePair::* which) {
        int before = 0;  // One code may serve both axes.
        for (const RotaryAxis& axis : settings_.table.axes)
            if (axis.clamp && std::exchange(before, (*axis.clamp).*which) != (*axis.clamp).*which)
                out_.line(fmt::format("M{}", before));
    }

    /// The program gives plain axes, and leaves the control as it found it.
    void switchTipControl(bool on) {
        const std::optional<CodePair>& codes = settings_.table.tipControl;
        if (!codes || post_.control.language != NcLanguage::LinuxCnc) return;
        out_.line(fmt::format("M{}", on ? codes->on : codes->off));
        out_.line("M66 E0 L0");  // The interpreter must wait for the switch.
    }

    void setCoolant(Coolant coolant) {
        using enum PostEvent;
        if (coolant == coolant_) return;
        if (coolant != Coolant::Off && !post_.has(coolant == Coolant::Flood ? FloodOn : MistOn))
            throw InputError(
                fmt::format("{0} has no {1} coolant; choose another, or add [{1} on] to a copy of the post", post_.name,
                            coolant == Coolant::Flood ? "flood" : "mist"));
        if (coolant_ != Coolant::Off) out_.write(coolant_ == Coolant::Flood ? FloodOff : MistOff);
        if (coolant != Coolant::Off) out_.write(coolant == Coolant::Flood ? FloodOn : MistOn);
        coolant_ = coolant;
    }

    void stopSpindle() {
        if (std::exchange(speed_, 0) != 0) out_.write(PostEvent::SpindleOff);
    }

    void stop() {
        setCoolant(Coolant::Off);
        stopSpindle();
        if (settings_.home && !post_.homes) out_.write(PostEvent::Home);
    }

    void changeTool(std::size_t index) {
        stop();
        const bool first = std::exchange(tool_, sections_[index].toolNumber) == 0;
        if (tool_ > post_.highestTool)
            throw InputError(fmt::format("T{}: {} takes tool numbers up to {}", tool_, post_.name, post_.highestTool));
        const std::span<const PostSection> later = sections_.subspan(index);
        const auto next = std::ranges::find_if(
            later, [&](const PostSection& each) { return each.toolNumber != tool_ && !each.toolpath->moves.empty(); });
        out_.set(PostField::Tool, std::to_string(tool_));
        const auto offset = settings_.lengthOffsets.find(tool_);
        out_.set(PostField::LengthOffset,
                 std::to_string(offset == settings_.lengthOffsets.end() ? tool_ : offset->second));
        out_.set(PostField::NextTool, next == later.end() ? "" : std::to_string(next->toolNumber));
        out_.set(PostField::ToolNote, out_.commentOf("Fit and set Z for", describe(sections_[index])));
        out_.write(first && post_.has(PostEvent::FirstTool) ? PostEvent::FirstTool : PostEvent::ToolChange);
    }

    std::span<const PostSection> sections_;
    const PostSettings& settings_;
    const PostDescription& post_;
    bool rotary_;
    NcWriter out_;
    const PostSection* last_ = nullptr;  ///< Of those that have moves.
    int tool_ = 0;
    std::optional<Vec3> angles_;  ///< Unknown until the program has set them.
    double speed_ = 0;
    Coolant coolant_ = Coolant::Off;
};

}  // namespace

const PostDescription& descriptionOf(const PostSettings& settings) {
    return settings.description ? *settings.description : builtInPost(kBuiltInPosts.at(std::size_t(settings.control)));
}

Linkage linkageFor(const PostSection& section, const PostSettings& settings) {
    if (descriptionOf(settings).has(PostEvent::TipControlOn)) return {.tipControl = true};
    return settings.table.linkage.withTool(section.tool.stickout);
}

PostedText post(std::span<const PostSection> sections, const PostSettings& settings, const Context& context) {
    ProgramWriter writer(sections, settings);
    writer.begin();
    for (std::size_t i = 0; i < sections.size(); ++i) writer.write(i, context);
    return writer.end();
}

std::vector<std::string_view> remarkLines(std::string_view remark) {
    constexpr std::size_t kWidth = 60;
    std::vector<std::string_view> lines;
    for (remark = trim(remark); !remark.empty(); remark = trim(remark.substr(lines.back().size())))
        lines.push_back(remark.size() > kWidth ? remark.substr(0, std::min(remark.rfind(' ', kWidth), kWidth))
                                               : remark);
    return lines;
}

std::string withProgramName(std::string_view text, std::string_view name) {
    std::string named;
    named.reserve(text.size() + 64);
    for (const std::string_view line : linesOf(text)) {
        const std::size_t words = std::min(line.find_first_not_of("0123456789 "), line.size());
        const std::string_view rest = line.substr(words);
        const std::size_t keyword = rest.starts_with("BEGIN PGM ") ? 10 : rest.starts_with("END PGM ") ? 8 : 0;
        const std::size_t after = keyword > 0 ? rest.find(' ', keyword) : std::string_view::npos;
        if (after == std::string_view::npos)
            named += line;
        else
            named += fmt::format("{}{}{}", line.substr(0, words + keyword), plainName(name), rest.substr(after));
    }
    return named;
}

}  // namespace burin
