#include "ui/view/path_draft.h"

#include "core/base/error.h"
#include "core/pipeline/draft.h"

namespace burin::ui {

PathDraft::PathDraft(Session& session) : session_(session) {
    follow(this, {&session.document.jobChanged, &session.document.resultChanged, &session.selectionChanged},
           [this] { advance(); });
}

bool PathDraft::isWanted() const {
    const Node node = session_.selection();
    const Document& document = session_.document;
    if (node.kind != Node::Operation || document.resultOf(node.index) ||
        !isCurrent(session_.workpiece(), session_.job()))
        return false;
    const Operation& operation = session_.job().operations[node.index];
    if (!isEnabled(operation) || operationKind(operation.kind).wholeProgram) return false;
    const auto computed = document.computed();
    const bool edited = computed && computed->job.operations.size() == session_.job().operations.size() &&
                        computed->job.operations[node.index].kind == operation.kind &&
                        computed->job.operations[node.index] != operation;
    return edited || document.inGesture() || (drawn_ && node == node_);
}

// A draft under way is finished before the next is begun, or dragging would never show one.
void PathDraft::advance() {
    if (!isWanted() || std::exchange(node_, session_.selection()) != session_.selection()) {
        session_.background.cancel(Task::Draft);
        drawn_.reset();
        drafter_ = nullptr;
        if (std::exchange(shape_, nullptr)) changed.send();
        if (!isWanted()) return;
    }
    if (drawn_ == session_.job() || session_.background.busy(Task::Draft)) return;
    drawn_ = session_.job();
    if (!drafter_ || !drafter_->serves(*drawn_)) {
        std::vector<std::shared_ptr<const Toolpath>> earlier(node_.index);
        for (std::size_t i = 0; i < earlier.size(); ++i)
            if (const OperationResult* const result = session_.document.resultOf(i)) earlier[i] = result->toolpath;
        drafter_ = std::make_shared<Drafter>(*drawn_, session_.workpiece(), std::move(earlier));
    }
    const auto work = [this, job = *drawn_, drafter = std::exchange(drafter_, nullptr)](const Context& context) {
        render::Shape shape;
        try {
            for (const Block& block : drafter->draft(job, context))
                if (block.move.kind != MoveKind::Plunge) shape.addSegment(block.from, block.move.to);
        } catch (const InputError&) {
            shape = {};  // Computing says what is wrong.
        }
        return [this, drafter, made = shape.empty() ? nullptr : render::share(std::move(shape))] {
            shape_ = made;
            drafter_ = drafter;
            changed.send();
            advance();
        };
    };
    session_.start(Task::Draft, "Drafting the path", work);
}

}  // namespace burin::ui
