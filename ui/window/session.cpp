#include "ui/window/session.h"

#include <QSettings>
#include <algorithm>

#include "core/base/error.h"
#include "ui/widgets/quantities.h"

namespace burin::ui {

Session::Session() {
    if (QSettings().value("inches").toBool()) unit_ = LengthUnit::Inch;
    document.opened.listen(&lifetime_, [this] {
        cursor_.reset();
        level_.reset();
        selection_ = {job().operations.empty() ? Node::Part : Node::Operation};
    });
    document.jobChanged.listen(&lifetime_, [this] {
        selection_ = selection();
        endPick();
    });
    document.resultChanged.listen(&lifetime_, [this] {
        if (!document.computed() || document.computed() != cursorIn_.lock()) cursor_.reset();
    });
    notices.changed.listen(&lifetime_, [this] {
        if (!notices.all().contains(Notices::Pick)) picked_ = nullptr;
    });
}

Node Session::selection() const {
    if (selection_.isAnalysis() || parametersOf(job(), selection_)) return selection_;
    if (selection_.kind == Node::Fixture) return {Node::Stock};
    if (selection_.kind == Node::FurtherSetup) return {Node::Setup};
    const std::size_t count = selection_.kind == Node::Tool ? job().tools.size() : job().operations.size();
    return count > 0 ? Node{selection_.kind, count - 1} : Node{Node::Part};
}

void Session::select(const Node& node) {
    if (node == selection_) return;
    selection_ = node;
    level_.reset();
    endPick();
    const render::PathFilter shown = shownBlocks();
    if (cursor_ && (cursor_->place.block < shown.first || cursor_->place.block >= shown.end)) clearCursor();
    selectionChanged.send();
}

void Session::showLevel(std::optional<std::size_t> level) {
    level_ = level;
    levelChanged.send();
}

render::PathFilter Session::shownBlocks() const {
    const auto computed = document.computed();
    if (!computed) return {};
    const Node node = selection();
    if (node.kind == Node::FurtherSetup) {
        render::PathFilter filter;
        for (const std::size_t operation : operationsIn(job(), node.index)) {
            const OperationResult* result = document.resultOf(operation);
            if (!result || result->endBlock == 0) continue;
            filter.first = filter.end == 0 ? result->firstBlock : std::min(filter.first, result->firstBlock);
            filter.end = std::max(filter.end, result->endBlock);
        }
        return filter;
    }
    if (node.kind != Node::Operation) return {0, computed->result.program.blocks.size()};

    const OperationResult* result = document.resultOf(node.index);
    const std::vector<Operation>& before = computed->job.operations;
    if (!result && before.size() == job().operations.size() &&
        before[node.index].kind == job().operations[node.index].kind)
        result = &computed->result.operations[node.index];  // Stale, but this operation's.
    if (!result) return {};

    render::PathFilter filter{result->firstBlock, result->endBlock};
    if (level_ && *level_ < result->levels.size()) {
        filter.above = result->levels[*level_] - render::kLevelRounding;
        if (*level_ > 0) filter.upTo = result->levels[*level_ - 1] - render::kLevelRounding;
        filter.hidden[std::size_t(MoveKind::Rapid)] = true;
    }
    return filter;
}

void Session::setCursor(const Cursor& cursor) {
    const auto computed = document.computed();
    cursor_ = cursor;
    cursorIn_ = computed;
    if (!selection().followsCursor()) select({Node::Output});
    if (selection().kind == Node::Operation && document.resultIsCurrent())
        select({Node::Operation, std::size_t(computed->result.program.blocks[cursor.place.block].operation)});
    cursorChanged.send();
}

void Session::moveCursor(const render::PathPlace& place) {
    const auto computed = document.computed();
    if (!computed || place.block >= computed->result.program.blocks.size()) return;
    setCursor({place, computed->result.program.blocks[place.block].line});
}

void Session::moveCursorToLine(int line) {
    const auto computed = document.computed();
    if (!computed || computed->result.program.blocks.empty()) return;
    const std::vector<Block>& blocks = computed->result.program.blocks;
    line = std::clamp(line, 1, int(computed->lines()));
    // With calls and loops the lines are not in order: it is the first run of the nearest line that moves.
    std::size_t done = 0;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        const int nearest = done == 0 ? 0 : blocks[done - 1].line;
        if (blocks[i].line <= line && (blocks[i].line > nearest || (blocks[i].line == nearest && done == i)))
            done = i + 1;
    }
    setCursor({done == 0 ? render::PathPlace{0, 0} : render::PathPlace{done - 1, 1}, line});
}

void Session::moveCursorToFinding(const Finding& finding) {
    const auto computed = document.computed();
    if (!computed || finding.block >= computed->result.program.blocks.size()) return;
    moveCursor({finding.block, render::shareNearest(computed->result.program.blocks[finding.block], finding.position)});
}

void Session::showMachineView(bool on) {
    if (std::exchange(machineView_, on) != on) machineViewChanged.send();
}

void Session::colourBy(Colouring colouring) {
    colouring_ = colouring;
    colouringChanged.send();
}

void Session::clearCursor() {
    cursor_.reset();
    cursorChanged.send();
}

void Session::setUnit(LengthUnit unit) {
    unit_ = unit;
    QSettings().setValue("inches", unit == LengthUnit::Inch);
    unitChanged.send();
}

void Session::beginPick(const QString& prompt, std::function<void(const render::FaceHit&)> picked) {
    picked_ = std::move(picked);
    notices.post(Notices::Pick, {Tone::Note, prompt + " Esc cancels."});
}

void Session::endPick(const std::optional<render::FaceHit>& hit) {
    const auto picked = std::exchange(picked_, nullptr);
    notices.dismiss(Notices::Pick);
    if (picked && hit) picked(*hit);
}

bool Session::attempt(const QString& label, const std::function<Job()>& change) {
    try {
        document.edit(change(), label);
        return true;
    } catch (const InputError& error) {
        notices.problem(qText(error.what()));
        return false;
    }
}

bool Session::mayWrite() {
    if (!background.writing()) return true;
    notices.post(Notices::Outcome, {Tone::Warning, "A file is still being written. Wait for it, or cancel it."});
    return false;
}

void Session::start(Task task, const QString& title, Background::Work work) {
    background.start(task, title, std::move(work), [this](const QString& message) { notices.problem(message); });
}

}  // namespace burin::ui
