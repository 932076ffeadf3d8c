#include "core/pipeline/planning.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/document/keys.h"
#include "core/pipeline/fixtures.h"
#include "core/region/boolean.h"
#include "core/toolpath/arc_fit.h"
#include "core/toolpath/budget.h"
#include "core/verify/pocket_solid.h"

namespace burin {
namespace {

std::optional<Region> boundaryOf(const Parameters& parameters, std::vector<std::string>& warnings,
                                 const Context& context) {
    std::optional<Region> boundary;
    if (parameters.isSet("boundary")) {
        const std::vector<double>& corners = parameters.list("boundary");
        boundary = Region{{rectangleLoop(Box2(Vec2(corners.data()), Vec2(corners.data() + 2)))}};
    }
    if (parameters.isSet("boundary_file")) {
        const Drawing drawn = readDrawing(parameters.text("boundary_file"), {}, context);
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

InputError naming(const Operation& operation, const InputError& error) {
    return InputError(fmt::format("{}: {}", operation.parameters.text("name"), error.what()));
}

}  // namespace

Planner::Planner(const Job& job, const Workpiece& workpiece, const Context& context, std::optional<SetupInputs> setup)
    : job_(job),
      workpiece_(workpiece),
      setup_(std::move(setup)),
      stock_(setup_ ? setup_->stock : stockOf(job, workpiece)) {
    const TriangleMesh fixtures = setup_ ? std::move(setup_->fixtures) : fixturesOf(job, workpiece, nullptr, context);
    if (!fixtures.triangles.empty()) fixtures_.emplace(fixtures, context);
    readPockets(context);
    findBlendShapes(context);
    if (workpiece.tree || pockets_.empty()) return;

    // With no part, the stock is a plate that holds all the pockets, with room round them for the widest holder.
    Box3 plate;
    double margin = job.stock.number("margin");
    for (const auto& [operation, pocket] : pockets_) {
        plate.extend(withZ(bounds(pocket.region).min(), pocket.floor)).extend(withZ(bounds(pocket.region).max(), 0));
        for (const Profile& body : assemblyOf(toolFor(operation))) margin = std::max(margin, body.radius);
    }
    plate =
        Box3(plate.min() - Vec3(margin, margin, 0), plate.max() + Vec3(margin, margin, job.stock.number("top_margin")));
    if (!stock_ && hasStock(job)) stock_ = Stock{plate};
    for (const auto& [operation, pocket] : pockets_)
        pocketSolids_.try_emplace(
            operation, pocketSolid(pocket.region, 0, pocket.floor, xy(plate), job.output.number("tolerance") / 50),
            context);
}

void Planner::readPockets(const Context& context) {
    for (std::size_t i = 0; i < job_.operations.size(); ++i) {
        const Operation& operation = job_.operations[i];
        if (operation.kind != "pocket" || !operation.parameters.flag("enabled")) continue;
        try {
            pockets_[i] = pocketShapeOf(operation.parameters, workpiece_, context);
        } catch (const InputError& error) {
            throw naming(operation, error);
        }
    }
}

void Planner::findBlendShapes(const Context& context) {
    for (std::size_t i = 0; i < job_.operations.size(); ++i) {
        const Operation& operation = job_.operations[i];
        if (operation.kind != "blend" || !operation.parameters.flag("enabled")) continue;
        try {
            blends_[i] = blendShapeOf(job_, i, workpiece_, context, setup_ ? setup_->fillets : TriangleMesh());
        } catch (const InputError& error) {
            throw naming(operation, error);
        }
    }
}

Tool Planner::toolFor(std::size_t operation) const {
    return toolNumbered(job_, int(job_.operations[operation].parameters.number("tool")));
}

/// With the tolerance added, since a path may stray by that much.
double Planner::fixtureClearance() const {
    return job_.setup.number("fixture_clearance") + job_.output.number("tolerance");
}

Machining Planner::machiningOf(std::size_t operation, std::vector<std::string>& warnings,
                               const Context& context) const {
    const Parameters& parameters = job_.operations[operation].parameters;
    Machining machining{.part = workpiece_.tree.get(),
                        .tool = toolFor(operation),
                        .allowance = parameters.number("allowance"),
                        .tolerance = job_.output.number("tolerance")};
    if (blends_.contains(operation)) machining.part = blends_.at(operation).tree.get();
    if (machining.part == nullptr && !pockets_.contains(operation)) throw InputError("the job has no part");
    if (machining.tolerance - std::min(0.0, machining.allowance) > machining.tool.diameter / 4)
        throw InputError("the tolerance, with any negative allowance, must be under half the cutter's radius");
    machining.holderClearance = parameters.number("holder_clearance");
    machining.boundary = boundaryOf(parameters, warnings, context);

    double top = stock_ ? stock_->box.max().z() : -kInfinity;
    top = std::max(
        top, (machining.part != nullptr ? machining.part->bounds().max().z() : 0) + std::max(0.0, machining.allowance));
    if (pockets_.contains(operation)) {
        machining.bottom = pockets_.at(operation).floor + machining.allowance;
    } else {
        const double lowest = machining.part->bounds().min().z() + std::min(0.0, machining.allowance);
        const bool clears = stock_ && operationKind(job_.operations[operation].kind).startsFromStock;
        machining.bottom = parameters.numberOr("bottom", clears ? std::max(lowest, stock_->box.min().z()) : lowest);
    }
    if (machining.bottom > top) throw InputError("the bottom lies above the part and the stock");
    if (fixtures_) {
        machining.fixtures = &*fixtures_;
        machining.fixtureClearance = fixtureClearance();
        top = std::max(top, fixtures_->bounds().max().z() + fixtureClearance());
    }
    machining.linking = {.safeHeight = top + std::max(job_.setup.number("safe_height"), job_.setup.number("clearance")),
                         .clearance = job_.setup.number("clearance"),
                         .localRapids = parameters.text("rapids") == "local",
                         .lead = parameters.declares("lead") ? parameters.number("lead") : 0,
                         .feeds = {parameters.number("feed"), parameters.number("plunge_feed")}};
    return machining;
}

std::optional<StockField> Planner::stockAfter(std::span<const Toolpath* const> earlier, double radius,
                                              const Context& context, StockMemory* memory) const {
    if (!stock_) return std::nullopt;
    StockMemory once;
    StockMemory& known = memory != nullptr ? *memory : once;
    if (!known.contains(radius)) known.try_emplace(radius, StockField(*stock_, radius), 0);
    auto& [field, done] = known.at(radius);
    for (; done < earlier.size(); ++done)
        if (earlier[done] != nullptr) field.cut(assemblyOf(toolFor(done))[0], *earlier[done], context);
    return field;
}

Planned Planner::plan(std::span<const Toolpath* const> earlier, const Context& context, StockMemory* memory) const {
    const std::size_t index = earlier.size();
    StrategyInputs inputs{workpiece_, pockets_.contains(index) ? &pockets_.at(index) : nullptr};
    inputs.milled = stock_ && stock_->top;
    for (std::size_t i = 0; i < index; ++i) {
        if (earlier[i] == nullptr) continue;
        const bool drills = job_.operations[i].kind == "drill";
        inputs.milled |= !drills;
        for (std::size_t move = 0; drills && move < earlier[i]->moves.size(); ++move)
            if (earlier[i]->moves[move].kind == MoveKind::Plunge) inputs.drilled.push_back(xy(earlier[i]->from(move)));
    }
    try {
        std::vector<std::string> warnings;
        Machining machining = machiningOf(index, warnings, context);
        if (setup_) setup_->limit(index, machining, context.stage(0, 0));
        if (machining.boundary && machining.boundary->empty()) return {};
        std::optional<StockField> field = stockAfter(earlier, machining.tool.diameter / 2, context, memory);
        machining.stock = field ? &*field : nullptr;
        const bool clears = operationKind(job_.operations[index].kind).startsFromStock;
        const std::optional<HeightTree> standing =
            clears ? std::nullopt : standingStock(machining, context.stage(0, 0));
        machining.standing = standing ? &*standing : nullptr;
        Planned planned = blends_.contains(index) ? planBlend(job_, index, blends_.at(index), machining, context)
                                                  : runStrategy(job_.operations[index], machining, inputs, context);
        if (job_.output.flag("arcs"))
            planned.path = fitArcs(planned.path, machining.tolerance * budget::kArcs, context);
        planned.warnings.insert(planned.warnings.begin(), warnings.begin(), warnings.end());
        return planned;
    } catch (const InputError& error) {
        throw naming(job_.operations[index], error);
    }
}

ProofScene Planner::scene() const {
    ProofScene scene{.stock = stock_, .tolerance = job_.output.number("tolerance")};
    for (std::size_t i = 0; i < job_.operations.size(); ++i) {
        const Parameters& parameters = job_.operations[i].parameters;
        std::vector<Guard>& guards = scene.guards.emplace_back();
        if (!parameters.flag("enabled")) continue;
        scene.tools[int(parameters.number("tool"))] = toolFor(i);
        const bool standsIn = pocketSolids_.contains(i);
        guards.push_back({standsIn ? &pocketSolids_.at(i) : workpiece_.tree.get(), parameters.number("allowance")});
        if (blends_.contains(i)) guards.back().tree = blends_.at(i).tree.get();
        if (fixtures_) guards.push_back({&*fixtures_, fixtureClearance(), true});
    }
    return scene;
}

}  // namespace burin
