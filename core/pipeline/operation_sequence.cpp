#include "core/pipeline/operation_sequence.h"

#include "core/base/parallel.h"
#include "core/document/machine_bodies.h"
#include "core/pipeline/clamping_origin.h"
#include "core/pipeline/own_share.h"
#include "core/pipeline/work_scene.h"
#include "core/stock/fin_guard.h"

namespace burin {

Workpiece turnedInto(const Workpiece& workpiece, const Eigen::Matrix3d& toPart, const Context& context) {
    if (toPart.isIdentity(0)) return workpiece;
    Workpiece turned = workpiece;
    turned.placement = Stage{.toPart = toPart}.toMachine() * workpiece.placement;
    const TriangleMesh mesh = transformed(*workpiece.source, turned.placement);
    context.checkpoint();
    sideBySide([&] { turned.tree = std::make_shared<HeightTree>(mesh, context); },
               [&] { turned.surface = std::make_shared<Surface>(mesh, context); });
    return turned;
}

std::vector<ToolRun> toolRunsOf(const Operation& operation, const Toolpath& path) {
    const std::unique_ptr<const OperationSettings> settings = settingsOf(operation);
    return toolRunsOf({settings->tool, settings->speed.value_or(0), {std::shared_ptr<void>(), &path}});
}

OperationSequence::OperationSequence(const Job& job, const Workpiece& workpiece, Trees trees)
    : job_(job), workpiece_(workpiece), trees_(trees), stages_(stagesOf(job)) {}

TriangleMesh OperationSequence::additions(const Context& context) const {
    TriangleMesh added;
    if (std::ranges::count_if(job_.operations, isEnabled) < 2) return added;
    for (std::size_t i = 0; i < job_.operations.size(); ++i) {
        if (!joinsThePart(job_.operations[i])) continue;
        const Eigen::Matrix3d& toPart = stageOf(i).toPart;
        const Workpiece turned = turnedInto(workpiece_, toPart, context);
        added.append(
            transformed(settingsOf(job_.operations[i])->addition({job_, i, turned}, context), Transform(toPart)));
    }
    return added;
}

WorkSoFar OperationSequence::workAfter(std::span<const Toolpath* const> earlier, const Context& context) const {
    WorkSoFar work{.turningRadius = turningRadius()};
    const std::optional<Stock> blank = stockOf(job_, workpiece_);
    if (!blank) return work;
    StockLattice& stock = work.stock.emplace(*blank);
    for (std::size_t i = 0; i < earlier.size(); ++i) {
        if (earlier[i] == nullptr) continue;
        for (const ToolRun& run : toolRunsOf(job_.operations[i], *earlier[i]))
            stock.cut(toolNumbered(job_, run.tool), *run.path, stageOf(i).toPart, context);
    }
    return work;
}

/// The part with what has been added to it.
std::shared_ptr<const HeightTree> OperationSequence::treeIn(const Stage& stage, const Context& context) const {
    TriangleMesh mesh = transformed(*workpiece_.source, stage.toMachine() * workpiece_.placement);
    context.checkpoint();
    mesh.append(transformed(added_, stage.toMachine()));
    return std::make_shared<HeightTree>(mesh, context);
}

/// Cuts the paths of the last stage that come before `operation`, each once. A path is cut only when a later operation
/// asks for the stock, so a result that is used again costs nothing.
void OperationSequence::cutStockUpTo(std::size_t operation, std::span<const Toolpath* const> paths,
                                     const Context& context) {
    const Stage& stage = stages_[setups_.size() - 1];
    std::vector<double> radii;
    double smallest = kInfinity;
    for (std::size_t i = stage.begin; i < stage.end; ++i) {
        if (!isEnabled(job_.operations[i])) continue;
        const double radius = toolNumbered(job_, toolNumberOf(job_.operations[i])).diameter / 2;
        smallest = std::min(smallest, radius);
        if (i >= operation) radii.push_back(radius);
    }
    if (setups_.size() < stages_.size()) radii.push_back(smallest);  // The next stage begins from the finest.
    stock_->serve(radii);

    for (; operationsCut_ < operation; ++operationsCut_) {
        if (paths[operationsCut_] == nullptr || paths[operationsCut_]->turns()) continue;
        for (const ToolRun& run : toolRunsOf(job_.operations[operationsCut_], *paths[operationsCut_]))
            stock_->cutUpright(assemblyOf(toolNumbered(job_, run.tool))[0], *run.path, context);
    }
}

void OperationSequence::beginNextStage(std::span<const Toolpath* const> paths, const Context& context) {
    const std::size_t index = setups_.size();
    const Stage& stage = stages_[index];
    if (index == 0) {
        added_ = additions(context);
        if (const std::optional<Stock> blank = stockOf(job_, workpiece_)) stock_.emplace(*blank);
    } else {
        if (stock_) cutStockUpTo(stage.begin, paths, context);
        if (trees_ == Trees::OneAtATime && !stages_[index - 1].toPart.isIdentity(0)) {
            setups_.back().workpiece.surface.reset();
            setups_.back().workpiece.tree.reset();
        }
    }
    context.checkpoint();

    TurnedSetup& setup = setups_.emplace_back();
    setup.workpiece = turnedInto(workpiece_, stage.toPart, context);
    if (setup.workpiece.surface && !added_.triangles.empty()) setup.workpiece.tree = treeIn(stage, context);
    const bool clampedAnew = machineOf(job_) == Machine::ThreeAxis;
    if (index == 0 && !clampedAnew) held_ = holdWork(job_, workpiece_, nullptr, stock_ ? &*stock_ : nullptr, context);
    if (stock_) stock_->beginSetup(stage.toPart, context);
    if (clampedAnew) held_ = holdWork(job_, workpiece_, stage.setup, stock_ ? &*stock_ : nullptr, context);
    setup.holding = held_.holding;
    stages_[index].origin = originOf(job_, workpiece_, stage, setup.holding);
    SetupInputs inputs{.fixtures = transformed(held_.fixtures, stage.toMachine()),
                       .fillets = transformed(added_, stage.toMachine())};
    if (stock_) inputs.stock = stock_->atStart();
    inputs.limit = [this, &setup](std::size_t operation, Machining& machining, const Context& within) {
        machining.draft = draft_;
        if (stock_) machining.holderClearance += stock_->skin();
        keepToOwnShare(job_, workpiece_, setup.workpiece, stages_, operation, machining, within);
    };
    inputs.workSoFar = [this](std::span<const Toolpath* const> earlier, const Context& within) {
        return workAfter(earlier, within);
    };
    setup.model.emplace(job_, stage.begin, stage.end, setup.workpiece, std::move(inputs), context);
    if (!stock_ && setup.model->stock()) stock_.emplace(*setup.model->stock());
}

StrategyResult OperationSequence::plan(std::span<const Toolpath* const> earlier, const Context& context) {
    const std::size_t operation = earlier.size();
    const Stage& stage = stageOf(operation);
    while (setups_.size() <= std::size_t(&stage - stages_.data())) beginNextStage(earlier, context.stage(0, 0));

    std::optional<StockField> standing;  // The strategy cuts a copy, since arcs are fitted to its path afterward.
    if (stock_) {
        cutStockUpTo(operation, earlier, context.stage(0, 0));
        standing = stock_->field(toolNumbered(job_, toolNumberOf(job_.operations[operation])).diameter / 2);
    }
    StrategyResult planned = setups_.back().model->plan(earlier, standing ? &*standing : nullptr, context);
    if (standing && stock_->finest().cell() < standing->cell() && planned.path.events.empty() &&
        !planned.path.turns() &&
        std::ranges::any_of(std::span(job_.operations).first(operation + 1),
                            [](const auto& one) { return settingsOf(one)->leavesFins(); })) {
        const auto settings = settingsOf(job_.operations[operation]);
        feedThroughFins(planned.path, stock_->finest(), assemblyOf(toolNumbered(job_, settings->tool))[0],
                        settings->feeds.cut, settings->feeds.plunge, context.stage(1, 1));
    }
    if (!stage.toPart.isIdentity(0)) planned.levels.clear();  // They are no heights on the part.
    return planned;
}

VerifyScene OperationSequence::scene(std::span<const Toolpath* const> paths, const Context& context) {
    while (setups_.size() < stages_.size()) beginNextStage(paths, context);
    stock_.reset();

    VerifyScene scene{.tolerance = toleranceOf(job_), .turningRadius = turningRadius()};
    for (std::size_t i = 0; i < job_.operations.size(); ++i) {
        if (!isEnabled(job_.operations[i])) continue;
        const bool computed = i < paths.size() && paths[i] != nullptr;
        if (computed && paths[i]->turns()) scene.turningOperations.insert(int(i));
        const Toolpath none;
        for (const ToolRun& run : toolRunsOf(job_.operations[i], computed ? *paths[i] : none))
            scene.tools[run.tool] = toolOnMachine(job_, run.tool);
    }
    for (std::size_t i = 0; i < stages_.size(); ++i) {
        SetupScene& setup = scene.setups.emplace_back(setups_[i].model->scene());
        setup.angles = stages_[i].angles;
        setup.holding = setups_[i].holding;
        if (machineOf(job_) == Machine::ThreeAxis) setup.clamping = stages_[i].toPart;
        if (workpiece_.tree && !setups_[i].workpiece.tree)
            setup.makeTree = [this, i](const Context& within) { return treeIn(stages_[i], within); };
    }
    scene.stock = stockOf(job_, workpiece_);
    describeWork(job_, workpiece_, scene);
    if (!scene.turningOperations.empty()) {
        withAdditions_ = workpiece_.surface->mesh();
        withAdditions_.append(added_);
        scene.part = &withAdditions_;
        scene.fixtures = held_.fixtures;
    }
    return scene;
}

double OperationSequence::turningRadius() const {
    double part = 0, allowance = 0;
    if (workpiece_.surface)
        for (const Vec3& vertex : workpiece_.surface->mesh().vertices) part = std::max(part, vertex.norm());
    for (const TurnedSetup& setup : setups_) {
        for (const std::vector<Guard>& guards : setup.model->scene().guards) {
            for (const Guard& guard : guards) {
                allowance = std::max(allowance, guard.allowance);
                if (guard.tree != setup.workpiece.tree.get())
                    part = std::max(part, farthestCorner(guard.tree->bounds()));
            }
        }
    }
    const std::optional<Stock> stock = workpiece_.surface ? stockOf(job_, workpiece_) : setups_[0].model->stock();
    return std::max(part + allowance, stock ? farthestCorner(stock->box) : part + setupSettingsOf(job_).clearance);
}

}  // namespace burin
