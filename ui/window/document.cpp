#include "ui/window/document.h"

#include <algorithm>

#include <set>
#include "core/document/job_file.h"
#include "core/document/job_settings.h"
#include "core/document/keys.h"
#include "core/document/machine_bodies.h"
#include "core/nc/read/program_reading.h"
#include "core/pipeline/forecast.h"
#include "ui/widgets/quantities.h"

namespace burin::ui {
namespace {

std::vector<std::size_t> lineStartsOf(const std::string& text) {
    std::vector<std::size_t> starts{0};
    for (const std::string_view line : linesOf(text)) starts.push_back(starts.back() + line.size());
    return starts;
}

std::map<int, double> stickoutsFor(const Job& job, const Workpiece& workpiece, const JobResult& result,
                                   const Context& context) {
    std::map<int, double> needed;
    const auto note = [&](int tool, std::optional<double> stickout) {
        if (stickout) needed[tool] = std::max(needed[tool], *stickout);
    };
    std::set<int> hitting;
    for (const Finding& finding : result.proof.findings)
        if (finding.kind == FindingKind::Holder) hitting.insert(result.program.blocks[finding.block].tool);
    for (const int tool : hitting)
        note(tool, stickoutNeeded(workpiece, result.program, tool, toolNumbered(job, tool), context));
    for (std::size_t i = 0; i < result.operations.size(); ++i)
        if (std::ranges::any_of(result.operations[i].warnings, asksForStickout))
            note(toolNumberOf(job.operations[i]), stickoutNeeded(job, workpiece, i, context));
    return needed;
}

}  // namespace

std::shared_ptr<const LoadedPart> loadPart(const Job& job, const Context& context, const LoadedPart* previous) {
    auto part = std::make_shared<LoadedPart>();
    part->workpiece = loadWorkpiece(job, context.stage(0, 0.8), previous ? &previous->workpiece : nullptr);
    const auto& surface = part->workpiece.surface;
    if (previous && surface == previous->workpiece.surface)
        part->shape = previous->shape;
    else if (surface)
        part->shape = render::partShape(surface->mesh(), context.stage(0.8, 1, "Shading"));
    return part;
}

std::size_t Computed::movesIn(std::size_t firstBlock, std::size_t endBlock) const {
    const std::vector<Block>& blocks = result.program.blocks;
    std::size_t count = 0;
    for (std::size_t i = firstBlock; i < endBlock; ++i)
        count += i == firstBlock || blocks[i].line != blocks[i - 1].line ? 1 : 0;
    return count;
}

std::string_view Computed::line(std::size_t number) const {
    const std::size_t start = lineStarts[number - 1];
    const std::string_view whole = std::string_view(result.program.text).substr(start, lineStarts[number] - start);
    return whole.substr(0, whole.find_first_of("\r\n"));
}

void Document::open(Job job, std::filesystem::path file, std::shared_ptr<const LoadedPart> part) {
    close();
    history_ = History(std::move(job));
    file_ = std::move(file);
    open_ = true;
    wanted_ = hasWork() && !part;
    seenKey_ = programKey(this->job());
    opened.send();
    jobChanged.send();
    if (part) setPart(std::move(part));
    advance();
}

void Document::close() {
    cancel();
    history_ = History();
    gesture_.reset();
    file_.clear();
    computed_ = nullptr;
    part_ = std::make_shared<LoadedPart>();
    open_ = false;
    for (const auto topic : {Notices::Outcome, Notices::Load, Notices::Unit}) notices_.dismiss(topic);
    for (const Signal* signal : {&opened, &jobChanged, &partChanged, &resultChanged}) signal->send();
}

void Document::save(const std::filesystem::path& file) {
    saveJob(job(), file);
    file_ = file;
    history_.markSaved();
    jobChanged.send();
}

void Document::markUnsaved() {
    history_.markUnsaved();
    jobChanged.send();
}

void Document::edit(Job job, const QString& label) {
    if (job == history_.job()) return;
    if (gesture_ && history_.job() != *gesture_)
        history_.amend(std::move(job), label.toStdString());
    else
        history_.commit(std::move(job), label.toStdString());
    afterEdit();
}

void Document::beginGesture() { gesture_ = job(); }

void Document::endGesture() {
    const std::optional<Job> before = std::exchange(gesture_, std::nullopt);
    if (!before || *before == job()) return;
    wanted_ |= computed_ && hasWork();
    afterChange();
}

void Document::undo() {
    history_.undo();
    afterEdit();
}

void Document::redo() {
    history_.redo();
    afterEdit();
}

void Document::afterEdit() {
    notices_.dismiss(Notices::Outcome);
    afterChange();
    background_.cancel(Task::Open);  // The file being opened would take this edit with it, unasked.
}

void Document::noticeChangedFiles() {
    const bool partWritten = !part_->workpiece.sourceKey.empty() && part_->workpiece.sourceKey != sourceKeyOf(job());
    if (open_ && (partWritten || programKey(job()) != seenKey_)) afterChange();
}

void Document::afterChange() {
    wanted_ = (wanted_ || automatic_) && hasWork();
    seenKey_ = programKey(job());
    jobChanged.send();
    if (seenKey_ != computingKey_) background_.cancel(Task::Compute);
    advance();
}

void Document::compute() {
    notices_.dismiss(Notices::Outcome);
    wanted_ = hasWork();
    afterChange();
}

void Document::cancel() {
    wanted_ = false;
    background_.cancelAll(Task::Path);  // Brief, and the view would be left showing another result.
}

void Document::setAutomatic(bool computeAfterEveryEdit) {
    automatic_ = computeAfterEveryEdit;
    if (automatic_ && open_) compute();
}

bool Document::hasWork() const {
    return std::ranges::any_of(job().operations, [](const Operation& op) { return op.parameters.flag("enabled"); });
}

void Document::advance() {
    if (background_.busy(Task::Load)) return;
    if (!isCurrent(part_->workpiece, job())) {
        startLoading();
        return;
    }
    if (resultIsCurrent()) wanted_ = false;
    if (wanted_ && !gesture_ && !background_.busy(Task::Compute)) startComputing();
    background_.changed.send();
}

void Document::startLoading() {
    const auto work = [this, loading = job(), previous = part_](const Context& context) {
        return [this, part = loadPart(loading, context, previous.get())] {
            setPart(part);
            advance();
        };
    };
    background_.start(Task::Load, "Loading the part", work,
                      [this, loading = job(), source = sourceKeyOf(job())](const QString& message) {
                          if (job() != loading) {
                              advance();
                              return;
                          }
                          wanted_ = false;
                          setPart(std::make_shared<LoadedPart>(
                              LoadedPart{{.sourceKey = source}}));  // Tried again when the file changes.
                          notices_.post(Notices::Load, {Tone::Bad, message});
                      });
}

void Document::setPart(std::shared_ptr<const LoadedPart> part) {
    part_ = std::move(part);
    notices_.dismiss(Notices::Load);
    suggestUnit();
    partChanged.send();
    resultChanged.send();
}

void Document::suggestUnit() {
    const Workpiece& workpiece = part_->workpiece;
    notices_.dismiss(Notices::Unit);
    if (!workpiece.suggestedUnit || !workpiece.surface) return;
    const LengthUnit unit = *workpiece.suggestedUnit;
    const QString name = qText(pluralOf(unit));
    const QString size = sizeText(workpiece.surface->bounds().sizes(), LengthUnit::Millimetre);
    const auto accept = [this, unit] {
        Job changed = job();
        changed.part.set("units", std::string(nameOf(unit)));
        edit(changed, "Change units");
    };
    notices_.post(Notices::Unit, {Tone::Warning, "The part measures " + size + ". Was it drawn in " + name + "?",
                                  "Use " + name, accept});
}

void Document::startComputing() {
    computingKey_ = programKey(job());
    if (const std::optional<std::string> wait = longWaitFor(job(), part_->workpiece))
        notices_.post(Notices::Outcome, {Tone::Warning, QString::fromStdString(*wait), "Cancel", [this] { cancel(); }});
    const auto work = [this, computing = job(), part = part_, previous = computed_](const Context& context) {
        auto computed = std::make_shared<Computed>();
        computed->job = computing;
        computed->placementKey = part->workpiece.placementKey;
        computed->result = computeJob(computing, part->workpiece, context, previous ? &previous->result : nullptr);
        const std::span blocks = computed->result.program.blocks;
        for (OperationResult& each : computed->result.operations)
            each.levels =
                render::levelsCut(blocks.subspan(each.firstBlock, each.endBlock - each.firstBlock), each.levels);
        computed->timeline = render::Timeline(computed->result.seconds);
        for (const Block& block : computed->result.program.blocks)
            if (!computed->withHeads.contains(block.tool))
                computed->withHeads[block.tool] = toolOnMachine(computed->job, block.tool);
        computed->coverage = coverageOf(computing, part->workpiece, computed->result, context.stage(1, 1));
        computed->stickouts = stickoutsFor(computing, part->workpiece, computed->result, context.stage(1, 1));
        computed->lineStarts = lineStartsOf(computed->result.program.text);
        return [this, computed] {
            computed_ = computed;
            wanted_ = false;
            resultChanged.send();
        };
    };
    background_.start(Task::Compute, "Computing", work, [this](const QString& message) {
        wanted_ = false;
        notices_.problem(message);
    });
}

std::shared_ptr<const Computed> Document::computed() const {
    return computed_ && computed_->placementKey == part_->workpiece.placementKey ? computed_ : nullptr;
}

bool Document::resultIsCurrent() const { return computed() && computed_->result.key == programKey(job()); }

const OperationResult* Document::resultOf(std::size_t operation) const {
    if (!computed() || operation >= job().operations.size()) return nullptr;
    const std::vector<OperationResult>& results = computed_->result.operations;
    const std::string key = inputKey(job(), operation);
    const auto fits = [&key](const OperationResult& result) { return result.toolpath && result.key == key; };
    if (operation < results.size() && fits(results[operation])) return &results[operation];
    const auto moved = std::ranges::find_if(results, fits);
    return moved == results.end() ? nullptr : &*moved;
}

State Document::state() const {
    if (!hasWork()) return State::Empty;
    if (resultIsCurrent()) return computed_->result.proof.safe() ? State::Proven : State::Unsafe;
    return wanted_ ? State::Computing : State::Stale;
}

State Document::stateOf(std::size_t operation) const {
    if (!job().operations[operation].parameters.flag("enabled")) return State::Off;
    if (resultIsCurrent()) return computed_->result.operations[operation].safe ? State::Proven : State::Unsafe;
    if (wanted_) return State::Computing;
    return resultOf(operation) ? State::Unproven : State::Stale;
}

}  // namespace burin::ui
