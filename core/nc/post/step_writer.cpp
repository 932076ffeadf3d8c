#include "core/nc/post/step_writer.h"

#include "core/base/error.h"
#include "core/toolpath/steps.h"

namespace burin {
namespace {

class StepWriter {
public:
    StepWriter(const PostDescription& post, NcWriter& out) : post_(post), out_(out) {}

    void write(const Vec3& from, const PathStep& step) {
        ensure(!std::holds_alternative<ToolChange>(step), "a section has one tool");
        const auto* const move = std::get_if<Move>(&step);
        const auto* const cycle = std::get_if<HoleCycle>(&step);
        if (open_ && !across_ && move != nullptr && move->kind == MoveKind::Rapid && move->to.z() == from.z()) {
            across_ = *move;
            return;
        }
        if (cycle != nullptr && continues(*cycle)) {
            across_.reset();
            return out_.hole(PostEvent::NextHole, *cycle);
        }
        endCycle();
        if (move != nullptr) out_.move(from, *move);
        if (cycle != nullptr) begin(from, *cycle);
        if (const auto* const dwell = std::get_if<Dwell>(&step)) out_.dwell(dwell->seconds);
        if (const auto* const offset = std::get_if<WearOffset>(&step)) out_.offsetWear(offset->side);
    }

    void endCycle() {
        if (std::exchange(open_, std::nullopt)) out_.write(PostEvent::CycleOff);
        if (const std::optional<Move> move = std::exchange(across_, std::nullopt)) out_.move(move->to, *move);
    }

private:
    /// Rigid tapping is set up anew for each hole, since on some controls it is not modal.
    bool continues(HoleCycle cycle) const {
        if (!open_ || !across_ || cycle.kind == CycleKind::Tap || !post_.has(PostEvent::NextHole)) return false;
        cycle.at = open_->at;
        return cycle == *open_;
    }

    void begin(Vec3 from, const HoleCycle& cycle) {
        if (const std::optional<PostEvent> event = cannedEventOf(cycle, post_)) {
            out_.hole(*event, cycle);
            open_ = cycle;
            return;
        }
        if (cycle.kind == CycleKind::Tap)
            throw InputError(post_.name + " cannot tap, which takes the control's own cycle; mill the thread instead");
        for (const Move& move : movesOf(cycle)) out_.move(std::exchange(from, move.to), move);
    }

    const PostDescription& post_;
    NcWriter& out_;
    std::optional<HoleCycle> open_;  ///< The canned cycle that is in force.
    std::optional<Move> across_;     ///< A rapid that is held back, as it may lead to the next hole.
};

}  // namespace

std::optional<PostEvent> cannedEventOf(const HoleCycle& cycle, const PostDescription& post) {
    constexpr std::array kEvents{PostEvent::Peck, PostEvent::BreakChip, PostEvent::Ream, PostEvent::Tap};
    const bool drills = cycle.kind == CycleKind::Peck || cycle.kind == CycleKind::BreakChip;
    const PostEvent event = drills && cycle.pecks == 1 ? PostEvent::Drill : kEvents.at(std::size_t(cycle.kind));
    return (cycle.canned || cycle.kind == CycleKind::Tap) && post.has(event) ? std::optional(event) : std::nullopt;
}

void writeSteps(const Toolpath& path, const PostDescription& post, NcWriter& out, const Context& context) {
    StepWriter writer(post, out);
    std::size_t written = 0;
    visitSteps(path, [&](const Pose& from, const PathStep& step) {
        if (written++ % 16384 == 0) context.checkpoint();
        writer.write(from.tip, step);
    });
    writer.endCycle();
}

}  // namespace burin
