#include "core/nc/post/readback.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/text.h"
#include "core/nc/post/precision.h"
#include "core/nc/post/step_writer.h"
#include "core/toolpath/budget.h"
#include "core/toolpath/steps.h"

namespace burin {
namespace {

std::string placeText(const Vec3& p) {
    return fmt::format("X{} Y{} Z{}", formatNumber(p.x(), 4), formatNumber(p.y(), 4), formatNumber(p.z(), 4));
}

double distanceToPass(const Vec3& point, const Pass& pass) {
    double least = kInfinity;
    for (std::size_t i = 1; i < pass.size(); ++i)
        least = std::min(least, distanceToSegment(point, pass[i - 1], pass[i]));
    return least;
}

/// Walks the blocks and the toolpaths side by side. Errors name the line, and then the cause.
class Comparison {
public:
    Comparison(ControlReading& reading, std::span<const LineNote> notes, const PostSettings& settings)
        : blocks_(reading.program.blocks), states_(reading.states), notes_(notes), settings_(settings) {
        const PostDescription& post = descriptionOf(settings);
        const Precision precision = precisionOf(post, settings.unit, settings.tolerance);
        near_ = precision.rounding * (1 + 1e-6);
        // One feed step of the coarsest kind: a whole millimetre, or a tenth of an inch, a minute.
        feedSlack_ = settings.unit == LengthUnit::Inch ? 2.54 : 1;
    }

    void compare(const PostSection& section, int index, const Context& context) {
        section_ = &section;
        index_ = index;
        toPart_ = Transform(Kinematics::toPart(section.angles));
        checked_ = nullptr;
        const Toolpath& path = *section.toolpath;
        double safe = std::min(path.start.z(), path.end().z());
        if (settings_.machine != Machine::ThreeAxis) safe = std::min(safe, settings_.turningHeight);
        const std::size_t first = next_;
        takeTravel(safe);
        if (next_ == first || !isNear(blocks_[next_ - 1].move.to, path.start, near_))
            fail(next_ - (next_ > first ? 1 : 0), "the tool does not come in to " + placeText(path.start));
        checkState(next_ - 1);
        if (path.turns()) {
            followTurning(path, context);
            return takeTravel(safe);
        }
        auto event = path.events.begin();
        for (std::size_t i = 0; i < path.moves.size(); ++i) {
            if (i % 4096 == 0) context.checkpoint();
            if (const HoleCycle* const cycle = passEvents(i, event)) {
                followCanned(*cycle);
                i += movesOf(*cycle).size() - 1;
            } else {
                follow(path.from(i), path.moves[i]);
            }
        }
        passEvents(path.moves.size(), event);
        while (onPath() && isStray(path.end())) take(path.moves.back().kind);
        takeTravel(safe);
    }

    void finish() const {
        if (next_ < blocks_.size()) fail(next_, "the toolpath has no such move");
    }

private:
    static bool isNear(const Vec3& a, const Vec3& b, double within) { return (a - b).squaredNorm() <= square(within); }

    [[noreturn]] void fail(std::size_t block, std::string_view cause) const {
        const std::size_t line = block < blocks_.size() ? std::size_t(blocks_[block].line) : notes_.size();
        throw InputError(fmt::format("line {}: {}", line, cause));
    }

    const LineNote* note() const { return next_ < blocks_.size() ? &notes_[blocks_[next_].line - 1] : nullptr; }
    bool onPath() const { return note() != nullptr && note()->onPath && note()->section == index_; }

    /// Moves of a few last decimals cannot be told apart, so one of them may be left over.
    bool isStray(const Vec3& place) const {
        const Move& move = blocks_[next_].move;
        return move.curve == Curve::Line && isNear(move.to, place, 10 * near_);
    }

    const ControlState& stateOf(std::size_t block) const {
        return *std::prev(std::ranges::upper_bound(states_, block, {}, &ControlState::firstBlock));
    }

    bool liesRight(const ControlState& state) const { return (state.toPart.matrix() - toPart_.matrix()).isZero(1e-9); }

    void takeTravel(double safe) {
        for (; note() != nullptr && !note()->onPath && note()->section <= index_; ++next_) {
            Block& block = blocks_[next_];
            if (block.move.kind != MoveKind::Rapid || block.move.to.z() < safe - near_)
                fail(next_, "a move that is not in the toolpath must be a rapid at the safe height or above");
            if (block.tool == 0) fail(next_, "it moves before a tool is named");
            const ControlState& state = stateOf(next_);
            if (state.inPlane && !liesRight(state)) fail(next_, "its tilted plane is not the set-up's");
            if (liesRight(state) && block.rotaryFrom == block.rotaryTo)
                block.rotaryFrom = block.rotaryTo = section_->angles;
            if (block.side != 0) fail(next_, "cutter compensation is still on");
            checkBlending(block, 0);
            block.operation = index_;
        }
    }

    void checkBlending(const Block& block, double allowed) const {
        if (block.blending < settings_.tolerance || block.blending <= allowed + 1e-9) return;
        fail(next_, fmt::format("it lets the control round corners by {} mm, which leaves nothing of the tolerance",
                                formatNumber(block.blending, 4)));
    }

    void checkState(std::size_t block) {
        if (blocks_[block].tool != section_->toolNumber)
            fail(block, fmt::format("it runs with T{} instead of T{}", blocks_[block].tool, section_->toolNumber));
        const ControlState& state = stateOf(block);
        if (!liesRight(state)) fail(block, "the table or the tilted plane does not stand as the set-up needs");
        if (settings_.machine != Machine::ThreeAxis && !state.tableSet) fail(block, "the table has not been set");
        if (state.unit != millimetresPer(settings_.unit)) fail(block, "it runs in the other unit");
        if (state.workOffset >= 54 && state.workOffset <= 59 && state.workOffset != settings_.workOffset)
            fail(block, fmt::format("it runs in another work offset than G{}", settings_.workOffset));
    }

    /// Each move is one block, unless it is too short to be written.
    void followTurning(const Toolpath& path, const Context& context) {
        const Linkage written = linkageFor(*section_, settings_);
        const Linkage read = written.tipControl ? Linkage() : written;  // The reader has followed the control.
        for (std::size_t i = 0; i < path.moves.size(); ++i) {
            context.checkpoint();
            const Move& move = path.moves[i];
            const Vec3 to = read.toPart(path.angles[i]).inverse(Eigen::Isometry) * move.to;
            const auto endsThere = [&](const Block& block) {
                return isNear(block.move.to, to, near_) && (block.rotaryTo - path.angles[i]).isZero(1e-6);
            };
            if (!onPath() || !endsThere(blocks_[next_])) {
                if (endsThere(blocks_[next_ - 1])) continue;
                fail(next_, "the move to " + placeText(to) + " is missing, or has other angles");
            }
            Block& block = blocks_[next_];
            Move wanted = move;
            const bool turned = !block.rotaryFrom.isZero(0) || !block.rotaryTo.isZero(0);
            if (turned && block.tipControlled != written.tipControl)
                fail(next_, "tool-tip control is not as the post means it");
            if (block.rotaryFrom != block.rotaryTo && !written.tipControl)
                wanted.feed = (block.move.to - block.from).norm() / path.minutesOf(i);
            if (std::abs(block.move.feed / wanted.feed - 1) < 1e-3) wanted.feed = block.move.feed;
            if (!runsAs(block.move, wanted) || block.move.curve != Curve::Line || block.side != 0 ||
                block.tool != section_->toolNumber)
                fail(next_, "it does not run as the toolpath does");
            checkCutting(stateOf(next_));
            checkBlending(block, section_->smoothing);
            block.move.kind = move.kind;
            block.operation = index_;
            ++next_;
        }
    }

    void checkCutting(const ControlState& state) const {
        if (std::abs(state.speed - section_->spindleSpeed) > 0.5)
            fail(next_, fmt::format("the spindle turns at {} instead of {}", formatNumber(state.speed),
                                    formatNumber(section_->spindleSpeed)));
        if (!state.clamped && !section_->toolpath->turns()) fail(next_, "it cuts while the table is not clamped");
        if (state.coolant == (section_->coolant == Coolant::Off))
            fail(next_, section_->coolant == Coolant::Off ? "the coolant should be off" : "the coolant should be on");
    }

    void take(MoveKind kind) {
        Block& block = blocks_[next_];
        const ControlState& state = stateOf(next_);
        if (std::exchange(checked_, &state) != &state) {
            checkState(next_);
            checkCutting(state);
        }
        checkBlending(block, section_->smoothing);
        // The register holds only wear, so the block is the cutter's path as it stands.
        if (std::exchange(block.side, 0) != side_) fail(next_, "its cutter compensation is not the toolpath's");
        if (block.rotaryFrom != block.rotaryTo) fail(next_, "the table turns in the middle of a toolpath");
        if (block.move.kind != MoveKind::Rapid && kind != MoveKind::Rapid) block.move.kind = kind;
        block.rotaryFrom = block.rotaryTo = section_->angles;
        block.operation = index_;
        ++next_;
    }

    /// Those that come after so many moves. `event` is the first that has not been passed. Returns a canned cycle that
    /// begins there.
    const HoleCycle* passEvents(std::size_t moves, std::vector<PathEvent>::const_iterator& event) {
        double seconds = 0;
        const HoleCycle* canned = nullptr;
        for (; event != section_->toolpath->events.end() && event->move == moves; ++event) {
            if (const auto* const dwell = std::get_if<Dwell>(&event->step)) seconds += dwell->seconds;
            if (const auto* const offset = std::get_if<WearOffset>(&event->step)) side_ = offset->side;
            const auto* const cycle = std::get_if<HoleCycle>(&event->step);
            if (cycle != nullptr && cannedEventOf(*cycle, descriptionOf(settings_))) canned = cycle;
        }
        if (seconds > 0 && std::abs(blocks_[next_ - 1].dwell - seconds) > 0.001)
            fail(next_ - 1, fmt::format("it then dwells for {} s instead of {} s",
                                        formatNumber(blocks_[next_ - 1].dwell, 3), formatNumber(seconds, 3)));
        return canned;
    }

    /// The controls differ over where the pecks end, so those are held only to their depth. No rapid may go further
    /// than the drill has been.
    void followCanned(const HoleCycle& cycle) {
        const double longestPeck = (cycle.retract - cycle.bottom) / double(cycle.pecks) + 1;
        const Move stroke{.feed = cycle.feed};
        for (double reached = cycle.retract;;) {
            if (!onPath()) fail(next_, "the hole at " + placeText(withZ(cycle.at, cycle.bottom)) + " is not finished");
            const Move& move = blocks_[next_].move;
            const double z = move.to.z();
            const bool rapid = move.kind == MoveKind::Rapid;
            if (!isNear(move.to, withZ(cycle.at, z), near_))
                fail(next_, "it is not over the hole at " + placeText(withZ(cycle.at, cycle.bottom)));
            if (z < (rapid ? reached : cycle.bottom) - near_) fail(next_, "the cycle goes too deep");
            if (reached - z > longestPeck) fail(next_, "the cycle's peck is too deep");
            if (!rapid && !runsAs(move, stroke)) fail(next_, "the cycle has another feed");
            const bool feedsOut = cycle.kind == CycleKind::Ream || cycle.kind == CycleKind::Tap;
            if (rapid && feedsOut && blocks_[next_].from.z() < cycle.retract - near_)
                fail(next_, "the cycle does not come out at its feed");
            reached = std::min(reached, z);
            take(MoveKind::Cut);
            if (reached <= cycle.bottom + near_ && std::abs(z - cycle.height()) <= near_) return;
        }
    }

    bool runsAs(const Move& read, const Move& move) const {
        if (read.kind == MoveKind::Rapid || move.kind == MoveKind::Rapid) return read.kind == move.kind;
        return std::abs(read.feed - move.feed) <= feedSlack_;
    }

    bool isSame(const Block& block, const Vec3& from, const Move& move) const {
        if (!runsAs(block.move, move) || !isNear(block.move.to, move.to, near_) || !block.located) return false;
        if (block.move.curve == Curve::Line && move.curve == Curve::Line) return true;
        return isNear(pointAlong(block.from, block.move, 0.5), pointAlong(from, move, 0.5),
                      near_ + settings_.tolerance * budget::kProofArcs);
    }

    /// Takes the straight blocks that stand for an arc, as far as they keep to it.
    bool takeChords(const Vec3& from, const Move& arc) {
        Pass fine{from};
        appendChords(from, arc, near_ / 4, fine);
        const double within = 1.25 * near_ + settings_.tolerance * budget::kProofArcs;
        while (onPath()) {
            const Block& block = blocks_[next_];
            if (block.move.curve != Curve::Line || !runsAs(block.move, arc) ||
                distanceToPass(block.move.to, fine) > within ||
                distanceToPass((block.from + block.move.to) / 2, fine) > within + 4 * near_)
                return false;
            take(arc.kind);
            if (isNear(block.move.to, arc.to, near_)) return true;
        }
        return false;
    }

    void follow(const Vec3& from, const Move& move) {
        while (true) {
            if (onPath() && isSame(blocks_[next_], from, move)) return take(move.kind);
            const bool rounded = isNear(blocks_[next_ - 1].move.to, move.to, 4 * near_);
            if (rounded && lengthOf(from, move) <= 16 * near_) return;
            if (!onPath() || !isStray(from)) break;
            take(move.kind);
        }
        if (move.curve != Curve::Line && takeChords(from, move)) return;
        if (!onPath()) fail(next_, "the move to " + placeText(move.to) + " is missing");
        const Move& read = blocks_[next_].move;
        const auto how = [](const Move& each) {
            return each.kind == MoveKind::Rapid ? "a rapid"
                                                : fmt::format("a feed of {} mm/min", formatNumber(each.feed, 2));
        };
        if (!runsAs(read, move)) fail(next_, fmt::format("it runs at {} instead of {}", how(read), how(move)));
        fail(next_, isNear(read.to, move.to, near_)
                        ? "it takes another way to " + placeText(move.to)
                        : fmt::format("it goes to {} instead of {}", placeText(read.to), placeText(move.to)));
    }

    std::vector<Block>& blocks_;
    std::span<const ControlState> states_;
    std::span<const LineNote> notes_;
    const PostSettings& settings_;
    double near_, feedSlack_;
    std::size_t next_ = 0;
    const PostSection* section_ = nullptr;
    int index_ = 0, side_ = 0;
    Transform toPart_;
    const ControlState* checked_ = nullptr;
};

/// The line that a message of the form "line N: …" is about, since the user has no file to look it up in.
std::string quotedLine(std::string_view message, std::string_view text) {
    const std::optional<double> number = parseNumber(message.substr(5, message.find(':') - 5));
    const std::vector<std::string_view> lines = linesOf(text);
    if (!number || *number < 1 || *number > double(lines.size())) return "";
    return fmt::format(" (the line is {})", excerpt(trim(lines[std::size_t(*number) - 1])));
}

}  // namespace

Program readBack(PostedText posted, std::span<const PostSection> sections, const PostSettings& settings,
                 const Context& context) {
    const PostDescription& post = descriptionOf(settings);
    ControlOptions control = post.control;
    control.rotary = settings.machine != Machine::ThreeAxis;
    control.table = settings.table;
    if (control.language == NcLanguage::Fanuc || control.language == NcLanguage::Haas)
        control.lengthOffsets = settings.lengthOffsets;
    std::string_view fault = "cannot be read back";
    try {
        ControlReading reading = readAsControl(posted.text, control, context);
        ensure(reading.program.blocks.empty() || std::size_t(reading.program.blocks.back().line) <= posted.notes.size(),
               "every line has a note");
        fault = "differs from the toolpath";
        Comparison comparison(reading, posted.notes, settings);
        for (std::size_t i = 0; i < sections.size(); ++i)
            if (!sections[i].toolpath->moves.empty()) comparison.compare(sections[i], int(i), context);
        comparison.finish();
        return std::move(reading.program);
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: its program {}: {}{}", post.source, fault, error.what(),
                                     quotedLine(error.what(), posted.text)));
    }
}

}  // namespace burin
