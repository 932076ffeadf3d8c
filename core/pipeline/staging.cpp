#include "core/pipeline/staging.h"

#include <algorithm>

#include "core/base/parallel.h"
#include "core/pipeline/fixtures.h"
#include "core/region/boolean.h"
#include "core/visibility/own_area.h"

namespace burin {
namespace {

/// The paths of the stage's own operations, and null for those before.
std::vector<const Toolpath*> ownPaths(const Stage& stage, std::span<const Toolpath* const> paths) {
    std::vector<const Toolpath*> own(paths.begin(), paths.end());
    own.resize(std::min(own.size(), stage.end));
    std::fill_n(own.begin(), std::min(own.size(), stage.begin), nullptr);
    return own;
}

bool followsTheSurface(const Operation& operation) {
    return operation.kind == "auto" || operation.kind == "parallel" || operation.kind == "waterline";
}

/// Whether the operation leaves nothing for later set-ups on what its tool reaches. Rest finishing does when it
/// follows the finishing with the ball that it names.
bool finishesAll(const Job& job, std::size_t index, const Parameters& later) {
    const Operation& operation = job.operations[index];
    const Parameters& own = operation.parameters;
    const auto given = [&](const char* key) { return own.declares(key) && own.isSet(key); };
    if (given("rest_of")) {
        if (index == 0 || !finishesAll(job, index - 1, later)) return false;
        const Parameters& before = job.operations[index - 1].parameters;
        if (before.get("setup") != own.get("setup") ||
            toolNumbered(job, int(before.number("tool"))).diameter > own.number("rest_of"))
            return false;
    }
    return own.flag("enabled") && followsTheSurface(operation) &&
           own.number("allowance") <= later.number("allowance") &&
           std::ranges::none_of(std::array{"bottom", "boundary", "boundary_file"}, given);
}

ReachSettings reachOf(const Job& job, const Parameters& operation) {
    return {toolNumbered(job, int(operation.number("tool"))), job.output.number("tolerance"),
            operation.number("holder_clearance")};
}

double farthestCorner(const Box3& box) { return box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs()).norm(); }

}  // namespace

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

Staging::Staging(const Job& job, const Workpiece& workpiece, Trees trees)
    : job_(job), workpiece_(workpiece), trees_(trees), stages_(stagesOf(job)) {}

const Stage& Staging::stageOf(std::size_t operation) const {
    return *std::ranges::upper_bound(stages_, operation, {}, &Stage::end);
}

void Staging::cutStock(std::size_t stage, std::span<const Toolpath* const> paths, const Context& context) {
    double smallest = kInfinity;
    const ProofScene scene = benches_[stage].planner->scene();
    for (const auto& [number, tool] : scene.tools) smallest = std::min(smallest, tool.diameter / 2);
    const std::optional<StockField> field =
        benches_[stage].planner->stockAfter(ownPaths(stages_[stage], paths), smallest, context, &stockMemory_);
    left_->remove(field.value(), stages_[stage].toPart, context);
}

/// In work coordinates.
TriangleMesh Staging::joinedFillets(const Context& context) const {
    const auto enabled = [](const Operation& operation) { return operation.parameters.flag("enabled"); };
    TriangleMesh fillets;
    if (std::ranges::count_if(job_.operations, enabled) < 2) return fillets;
    for (std::size_t i = 0; i < job_.operations.size(); ++i) {
        if (!joinsThePart(job_.operations[i])) continue;
        const Eigen::Matrix3d& toPart = stageOf(i).toPart;
        fillets.append(
            transformed(filletOf(job_, i, turnedInto(workpiece_, toPart, context), context), Transform(toPart)));
    }
    return fillets;
}

/// The part with the fillets that have joined it.
std::shared_ptr<const HeightTree> Staging::treeIn(const Stage& stage, const Context& context) const {
    TriangleMesh mesh = transformed(*workpiece_.source, stage.toMachine() * workpiece_.placement);
    context.checkpoint();
    mesh.append(transformed(fillets_, stage.toMachine()));
    return std::make_shared<HeightTree>(mesh, context);
}

void Staging::prepare(std::size_t stage, std::span<const Toolpath* const> paths, const Context& context) {
    if (benches_.empty()) fillets_ = joinedFillets(context);
    while (benches_.size() <= stage) {
        const std::size_t index = benches_.size();
        const Stage& next = stages_[index];
        if (trees_ == Trees::OneAtATime && index > 0 && !stages_[index - 1].toPart.isIdentity(0)) {
            benches_.back().workpiece.surface.reset();
            benches_.back().workpiece.tree.reset();
        }
        context.checkpoint();
        Bench& bench = benches_.emplace_back();
        bench.job = job_;
        bench.workpiece = turnedInto(workpiece_, next.toPart, context);
        for (std::size_t i = 0; i < job_.operations.size(); ++i)
            if (i < next.begin || i >= next.end) bench.job.operations[i].parameters.set("enabled", false);

        SetupInputs inputs{stockOf(job_, workpiece_)};
        if (inputs.stock && (index > 0 || !next.toPart.isIdentity(0))) {
            if (!left_) left_.emplace(*inputs.stock);
            if (index > 0) cutStock(index - 1, paths, context);
            inputs.stock = left_->seenFrom(next.toPart, context);
        }
        stockMemory_.clear();
        inputs.fixtures = transformed(fixturesOf(job_, workpiece_, next.setup, context), next.toMachine());
        inputs.fillets = transformed(fillets_, next.toMachine());
        if (bench.workpiece.surface && !fillets_.triangles.empty()) bench.workpiece.tree = treeIn(next, context);
        inputs.limit = [this, &next, &bench](std::size_t operation, Machining& machining, const Context& within) {
            limit(next, bench.workpiece, operation, machining, within);
        };
        bench.planner.emplace(bench.job, bench.workpiece, context, std::move(inputs));
    }
}

void Staging::limit(const Stage& stage, const Workpiece& turned, std::size_t operation, Machining& machining,
                    const Context& context) const {
    if (left_) machining.holderClearance += left_->skin();
    const Operation& own = job_.operations[operation];
    if (!followsTheSurface(own) || stage.setup == nullptr || stage.setup->text("area") != "own") return;
    std::vector<Approach> earlier;
    std::vector<const Stage*> stages;
    for (std::size_t i = 0; i < stage.begin; ++i) {
        if (!finishesAll(job_, i, own.parameters) || stageOf(i).setup == stage.setup) continue;
        stages.push_back(&stageOf(i));
        earlier.push_back(
            {stage.toPart.transpose() * stageOf(i).toPart.col(2), reachOf(job_, job_.operations[i].parameters)});
    }
    if (earlier.empty() && stage.toPart.isIdentity(0)) return;

    const TriangleMesh& mesh = turned.surface->mesh();
    const auto obstaclesIn = [&](const Stage& in) {
        return std::make_shared<const Obstacles>(
            mesh, transformed(fixturesOf(job_, workpiece_, in.setup, context), stage.toMachine()), context);
    };
    // Clamped anew, the part offers what the earlier clamping covered.
    const bool reclamped = !job_.fixtures.empty() && machineOf(job_) == Machine::ThreeAxis;
    for (std::size_t i = 0; reclamped && i < earlier.size(); ++i) earlier[i].obstacles = obstaclesIn(*stages[i]);
    const OwnArea area = ownArea(mesh, *obstaclesIn(stage), reachOf(job_, own.parameters), earlier, context);
    machining.boundary = machining.boundary ? intersect(*machining.boundary, area.axis) : area.axis;
    if (!area.axis.empty())
        machining.bottom = std::max(machining.bottom, area.bottom + std::min(0.0, machining.allowance));
}

Planned Staging::plan(std::span<const Toolpath* const> earlier, const Context& context) {
    const Stage& stage = stageOf(earlier.size());
    const auto index = std::size_t(&stage - stages_.data());
    prepare(index, earlier, context.stage(0, 0));
    Planned planned = benches_[index].planner->plan(ownPaths(stage, earlier), context, &stockMemory_);
    if (!stage.toPart.isIdentity(0)) planned.levels.clear();  // They are no heights on the part.
    return planned;
}

std::vector<IndexedScene> Staging::scenes(std::span<const Toolpath* const> paths, const Context& context) {
    prepare(stages_.size() - 1, paths, context);
    stockMemory_.clear();
    std::vector<IndexedScene> all;
    for (std::size_t i = 0; i < stages_.size(); ++i) {
        all.push_back(
            {.endOperation = stages_[i].end, .angles = stages_[i].angles, .scene = benches_[i].planner->scene()});
        if (workpiece_.tree && !benches_[i].workpiece.tree)
            all.back().makeTree = [this, i](const Context& within) { return treeIn(stages_[i], within); };
        if (machineOf(job_) == Machine::ThreeAxis) all.back().clamping = stages_[i].toPart;
    }
    return all;
}

double Staging::turningRadius() const {
    double part = 0, allowance = 0;
    if (workpiece_.surface)
        for (const Vec3& vertex : workpiece_.surface->mesh().vertices) part = std::max(part, vertex.norm());
    for (const Bench& bench : benches_) {
        for (const std::vector<Guard>& guards : bench.planner->scene().guards) {
            for (const Guard& guard : guards) {
                allowance = std::max(allowance, guard.allowance);
                if (guard.tree != bench.workpiece.tree.get())
                    part = std::max(part, farthestCorner(guard.tree->bounds()));
            }
        }
    }
    const std::optional<Stock> stock =
        workpiece_.surface ? stockOf(job_, workpiece_) : benches_[0].planner->scene().stock;
    return std::max(part + allowance, stock ? farthestCorner(stock->box) : part + job_.setup.number("clearance"));
}

}  // namespace burin
