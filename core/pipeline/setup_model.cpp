#include "core/pipeline/setup_model.h"

#include <fmt/format.h>
#include <utility>

#include "core/document/machine_bodies.h"
#include "core/io/drawing/drawing_file.h"
#include "core/pipeline/fixtures.h"
#include "core/pipeline/machine_use.h"
#include "core/pipeline/operation_feeds.h"
#include "core/region/boolean.h"
#include "core/toolpath/arc_fit.h"
#include "core/toolpath/budget.h"
#include "core/verify/pocket_solid.h"

namespace burin {
namespace {

std::optional<Region> boundaryOf(const OperationSettings& settings, std::vector<std::string>& warnings,
                                 const Context& context) {
    std::optional<Region> boundary;
    if (settings.boundary) boundary = Region{{rectangleLoop(*settings.boundary)}};
    if (settings.boundaryFile) {
        const Drawing drawn = readDrawing(*settings.boundaryFile, {}, context);
        boundary = boundary ? intersect(*boundary, drawn.region) : drawn.region;
        for (const std::string& warning : drawn.warnings) warnings.push_back("The boundary drawing: " + warning);
    }
    return boundary;
}

/// The stock that the shank or holder of a finishing tool could meet. Roughing clears its own way.
std::optional<HeightTree> standingStock(const Machining& machining, const Context& context) {
    const Assembly bodies = assemblyOf(machining.tool);
    if (machining.stock == nullptr || bodies.size() < 2) return std::nullopt;
    const TriangleMesh roof = machining.stock->roofAbove(machining.bottom + bodies[1].base - machining.tolerance);
    return roof.triangles.empty() ? std::nullopt : std::optional(HeightTree(roof, context));
}

double secondsOf(const Toolpath& path, const Job& job, const Context& context) {
    std::vector<Block> blocks;
    blocks.reserve(path.moves.size());
    for (std::size_t i = 0; i < path.moves.size(); ++i) blocks.push_back({path.from(i), path.moves[i]});
    return 60 * minutesOf(blocks, job, context);
}

InputError naming(const Operation& operation, const InputError& error) {
    return InputError(fmt::format("{}: {}", nameOf(operation), error.what()));
}

}  // namespace

SetupModel::SetupModel(const Job& job, std::size_t begin, std::size_t end, const Workpiece& workpiece,
                       SetupInputs inputs, const Context& context)
    : job_(job),
      end_(end),
      workpiece_(workpiece),
      setup_(setupSettingsOf(job)),
      output_(outputSettingsOf(job)),
      inputs_(std::move(inputs)) {
    if (!inputs_.fixtures.triangles.empty()) fixtures_.emplace(std::exchange(inputs_.fixtures, {}), context);
    for (std::size_t i = begin; i < end; ++i) {
        const Operation& operation = job.operations[i];
        if (!isEnabled(operation)) continue;
        Entry& entry = operations_[i];
        entry.kind = &operationKind(operation.kind);
        entry.settings = settingsOf(operation);
        try {
            entry.accuracy = accuracyOf(job, operation);
            entry.shape = entry.settings->shapeIn({job, i, workpiece}, inputs_.fillets, context);
            findArea(entry, context);
        } catch (const InputError& error) {
            throw naming(operation, error);
        }
    }
    if (workpiece.tree)
        carvePart(context);
    else
        standInForPart(context);
}

void SetupModel::carvePart(const Context& context) {
    std::shared_ptr<TriangleMesh> solid;
    for (const auto& [index, entry] : operations_)
        if (entry.shape.carve)
            solid =
                std::make_shared<TriangleMesh>(entry.shape.carve(solid ? *solid : workpiece_.surface->mesh(), context));
    if (!solid) return;
    solid->append(inputs_.fillets);
    const auto tree = std::make_shared<const HeightTree>(*solid, context);
    for (auto& [index, entry] : operations_) {
        if (entry.shape.tree) continue;
        entry.shape.solid = solid;
        entry.shape.tree = tree;
    }
}

SetupModel::SetupModel(const Job& job, const Workpiece& workpiece, const Context& context)
    : SetupModel(job, 0, job.operations.size(), workpiece,
                 {.stock = stockOf(job, workpiece), .fixtures = fixturesOf(job, workpiece, nullptr, context)},
                 context) {}

void SetupModel::findArea(Entry& operation, const Context& context) const {
    const AreaSettings& settings = operation.settings->area;
    operation.area = areaOf(settings, workpiece_, context);
    const OperationArea& area = operation.area;
    if (area.faces && area.faces->triangles.empty())
        throw InputError("its area holds no face that the tool can reach from above" +
                         (area.warnings.empty() ? "" : ". " + area.warnings[0]));
    if (area.faces) operation.areaTree.emplace(*area.faces, context);
    if (!area.avoided.triangles.empty() && settings.avoidedAllowance > operation.settings->allowance)
        operation.avoidedTree.emplace(area.avoided, context);
}

/// With no part, the stock is a plate that holds all the recesses, with room round them for the widest holder.
void SetupModel::standInForPart(const Context& context) {
    const StockSettings stock = stockSettingsOf(job_);
    Box3 plate;
    double margin = stock.margin;
    for (const auto& [index, entry] : operations_) {
        if (!entry.shape.recess) continue;
        const Box2 outline = bounds(entry.shape.recess->region);
        plate.extend(withZ(outline.min(), entry.shape.recess->floor)).extend(withZ(outline.max(), 0));
        for (const Profile& body : assemblyOf(toolNumbered(job_, entry.settings->tool)))
            margin = std::max(margin, body.radius);
    }
    if (plate.isEmpty()) return;
    plate = Box3(plate.min() - Vec3(margin, margin, 0), plate.max() + Vec3(margin, margin, stock.topMargin));
    if (!inputs_.stock && hasStock(job_)) inputs_.stock = Stock{plate};
    for (auto& [index, entry] : operations_)
        if (const std::optional<PocketShape>& recess = entry.shape.recess)
            entry.standIn.emplace(pocketSolid(recess->region, 0, recess->floor, xy(plate), output_.tolerance / 50),
                                  context);
}

/// With the tolerance added, since a path may stray by that much.
double SetupModel::fixtureClearance(const Entry& operation) const {
    return setup_.fixtureClearance + operation.accuracy.tolerance;
}

Machining SetupModel::machiningOf(const Entry& operation, std::vector<std::string>& warnings,
                                  const Context& context) const {
    const OperationSettings& settings = *operation.settings;
    const OperationShape& shape = operation.shape;
    const Accuracy& accuracy = operation.accuracy;
    Machining machining{.part = shape.tree ? shape.tree.get() : workpiece_.tree.get(),
                        .tool = toolOnMachine(job_, settings.tool),
                        .allowance = settings.allowance,
                        .holderClearance = settings.holderClearance,
                        .tolerance = accuracy.forPaths};
    if (machining.part == nullptr && !shape.recess) throw InputError("the job has no part");
    if (machining.tolerance - std::min(0.0, machining.allowance) > machining.tool.diameter / 4)
        throw InputError("the tolerance, with any negative stock to leave, must be under half the cutter's radius");
    machining.boundary = boundaryOf(settings, warnings, context);
    if (operation.areaTree) {
        machining.area = &*operation.areaTree;
        if (const auto limit = axisLimitOf(operation.area, settings.area, machining.probe().cutter(), context))
            machining.boundary = machining.boundary ? intersect(*machining.boundary, *limit) : *limit;
    }
    if (operation.avoidedTree) machining.avoided = &*operation.avoidedTree;
    machining.avoidedAllowance = settings.area.avoidedAllowance;
    machining.top = settings.highest.value_or(kInfinity);
    std::ranges::copy(operation.area.warnings, std::back_inserter(warnings));

    double top =
        (machining.part != nullptr ? machining.part->bounds().max().z() : 0) + std::max(0.0, settings.allowance);
    if (stock()) top = std::max(top, stock()->box.max().z());
    if (shape.recess) {
        machining.bottom = shape.recess->floor + settings.allowance;
    } else {
        const double lowest = machining.part->bounds().min().z() + std::min(0.0, settings.allowance);
        const bool clears = stock() && operation.kind->startsFromStock;
        machining.bottom = settings.bottom.value_or(clears ? std::max(lowest, stock()->box.min().z()) : lowest);
    }
    if (machining.bottom > top) throw InputError("the bottom lies above the part and the stock");
    if (fixtures_) {
        machining.fixtures = &*fixtures_;
        machining.fixtureClearance = fixtureClearance(operation);
        top = std::max(top, fixtures_->bounds().max().z() + fixtureClearance(operation));
    }
    machining.linking = {.safeHeight = top + std::max(setup_.safeHeight, setup_.clearance),
                         .clearance = setup_.clearance,
                         .localRapids = settings.localRapids,
                         .lead = settings.lead,
                         .feeds = settings.feeds};
    return machining;
}

OperationInputs SetupModel::inputsAfter(std::span<const Toolpath* const> earlier) const {
    OperationInputs inputs{
        {job_, earlier.size(), workpiece_}, shapeOf(earlier.size()), stock() && stock()->top, {}, earlier};
    if (const std::optional<TriangleMesh>& faces = operations_.at(earlier.size()).area.faces) inputs.area = &*faces;
    for (const auto& [index, entry] : operations_) {
        if (index >= earlier.size() || earlier[index] == nullptr) continue;
        inputs.milled |= !entry.kind->drillsEntries;
        for (const PathEvent& event : earlier[index]->events)
            if (const auto* const hole = std::get_if<HoleCycle>(&event.step);
                hole != nullptr && entry.kind->drillsEntries)
                inputs.drilled.push_back(hole->at);
    }
    return inputs;
}

StrategyResult SetupModel::plan(std::span<const Toolpath* const> earlier, StockField* standing,
                                const Context& context) const {
    const std::size_t index = earlier.size();
    const Entry& operation = operations_.at(index);
    try {
        std::vector<std::string> warnings;
        Machining machining = machiningOf(operation, warnings, context);
        if (inputs_.limit) inputs_.limit(index, machining, context.stage(0, 0));
        if (machining.boundary && machining.boundary->empty()) return {};

        const bool clears = operation.kind->startsFromStock;
        if (clears && standing == nullptr)
            throw InputError("it needs stock, but the stock's shape is \"already roughed\"");
        machining.stock = standing;
        const std::optional<HeightTree> roof = clears ? std::nullopt : standingStock(machining, context.stage(0, 0));
        machining.standing = roof ? &*roof : nullptr;

        const std::optional<StockField> before =
            operation.settings->feedByLoad && standing != nullptr ? std::optional(*standing) : std::nullopt;
        const auto finished = [&](Toolpath path, std::optional<StockField> stock, const Context& within) {
            if (output_.arcs) path = fitArcs(path, machining.tolerance * budget::kArcs, within);
            return stock ? withOperationsFeeds(job_, *operation.settings, path, *stock, within) : path;
        };
        OperationInputs inputs = inputsAfter(earlier);
        inputs.timeOf = [&](const Toolpath& path, const Context& within) {
            return secondsOf(finished(path, before, within), job_, within);
        };
        StrategyResult planned;
        if (operation.settings->aim.turns()) {
            if (!inputs_.workSoFar) throw InputError("five axes at once need the whole job");
            planned = planWithFiveAxes(*operation.settings, machining, inputs,
                                       inputs_.workSoFar(earlier, context.stage(0, 0)), context);
        } else {
            planned = operation.settings->plan(machining, inputs, context);
            planned.path = finished(std::move(planned.path), before, context.stage(1, 1));
        }
        if (operation.settings->feedByLoad && !before)
            warnings.emplace_back("Feeds by load need stock, so the feeds are as given.");
        planned.warnings.insert(planned.warnings.begin(), warnings.begin(), warnings.end());
        return planned;
    } catch (const InputError& error) {
        throw naming(job_.operations[index], error);
    }
}

void SetupModel::reread(std::size_t operation) {
    Entry& entry = operations_.at(operation);
    entry.settings = settingsOf(job_.operations[operation]);
    entry.accuracy = accuracyOf(job_, job_.operations[operation]);
}

SetupScene SetupModel::scene() const {
    SetupScene scene{
        .endOperation = end_, .guards = std::vector<std::vector<Guard>>(job_.operations.size()), .stock = stock()};
    for (const auto& [index, entry] : operations_) {
        const HeightTree* const part = entry.standIn ? &*entry.standIn : workpiece_.tree.get();
        scene.guards[index].push_back({entry.shape.tree ? entry.shape.tree.get() : part, entry.settings->allowance});
        if (entry.avoidedTree)
            scene.guards[index].push_back({&*entry.avoidedTree, entry.settings->area.avoidedAllowance});
        if (fixtures_) scene.guards[index].push_back({&*fixtures_, fixtureClearance(entry), true});
    }
    return scene;
}

}  // namespace burin
