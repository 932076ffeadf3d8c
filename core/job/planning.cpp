#include "core/job/planning.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/drawing_file.h"
#include "core/region/boolean.h"
#include "core/strategy/parallel.h"
#include "core/toolpath/arc_fit.h"
#include "core/toolpath/budget.h"

namespace burin {
namespace {

std::optional<Region> boundaryOf(const Parameters& parameters, const Context& /*context*/) {
    std::optional<Region> boundary;
    if (parameters.isSet("boundary")) {
        const std::vector<double>& corners = parameters.list("boundary");
        boundary = Region{{rectangleLoop(Box2(Vec2(corners.data()), Vec2(corners.data() + 2)))}};
    }
    return boundary;
}

Planned planParallelOf(const Parameters& parameters, const Machining& machining, const Context& context) {
    const double stepover = parameters.numberOr("stepover", stepoverFor(machining.tool, parameters.number("scallop")));
    if (stepover > machining.tool.diameter) throw InputError("the stepover is more than the cutter's diameter");
    return planParallel(machining, {stepover, parameters.number("angle"), parameters.text("pattern") == "zigzag"},
                        context);
}

}  // namespace

Planner::Planner(const Job& job, const Workpiece& workpiece)
    : job_(job), workpiece_(workpiece), stock_(stockOf(job, workpiece)) {}

Tool Planner::toolFor(std::size_t operation) const {
    return toolNumbered(job_, int(job_.operations[operation].parameters.number("tool")));
}

Machining Planner::machiningOf(std::size_t operation, const Context& context) const {
    const Parameters& parameters = job_.operations[operation].parameters;
    Machining machining{.part = workpiece_.tree.get(),
                        .tool = toolFor(operation),
                        .allowance = parameters.number("allowance"),
                        .tolerance = job_.output.number("tolerance")};
    if (machining.part == nullptr) throw InputError("the job has no part");
    if (-machining.allowance + machining.tolerance > machining.tool.diameter / 4)
        throw InputError("the tolerance and a negative allowance together must be under half the cutter's radius");
    const Box3& part = machining.part->bounds();
    machining.holderClearance = parameters.number("holder_clearance");
    machining.bottom = parameters.numberOr("bottom", part.min().z() + std::min(0.0, machining.allowance));
    machining.boundary = boundaryOf(parameters, context);

    const double top =
        std::max(part.max().z() + std::max(0.0, machining.allowance), stock_ ? stock_->box.max().z() : -kInfinity);
    if (machining.bottom > top) throw InputError("the bottom lies above the part");
    machining.linking = {.safeHeight = top + std::max(job_.setup.number("safe_height"), job_.setup.number("clearance")),
                         .clearance = job_.setup.number("clearance"),
                         .localRapids = parameters.text("rapids") == "local",
                         .lead = parameters.declares("lead") ? parameters.number("lead") : 0,
                         .feeds = {parameters.number("feed"), parameters.number("plunge_feed")}};
    return machining;
}

std::optional<StockField> Planner::stockAfter(std::span<const Toolpath* const> earlier, const Context& context) const {
    if (!stock_) return std::nullopt;
    StockField field(*stock_, toolFor(earlier.size()).diameter / 2);
    for (std::size_t operation = 0; operation < earlier.size(); ++operation) {
        const Toolpath* const path = earlier[operation];
        if (path == nullptr) continue;
        const Profile cutter = assemblyOf(toolFor(operation))[0];
        for (std::size_t i = 0; i < path->moves.size(); ++i) {
            context.checkpoint();
            field.cut(cutter, path->from(i), path->moves[i]);
        }
    }
    return field;
}

Planned Planner::plan(std::span<const Toolpath* const> earlier, const Context& context) const {
    const Operation& operation = job_.operations[earlier.size()];
    Machining machining = machiningOf(earlier.size(), context);
    std::optional<StockField> field = stockAfter(earlier, context);
    machining.stock = field ? &*field : nullptr;
    Planned planned = planParallelOf(operation.parameters, machining, context);
    if (job_.output.flag("arcs")) planned.path = fitArcs(planned.path, machining.tolerance * budget::kArcs, context);
    return planned;
}

ProofScene Planner::scene() const {
    ProofScene scene{.stock = stock_, .tolerance = job_.output.number("tolerance")};
    for (std::size_t i = 0; i < job_.operations.size(); ++i) {
        const Parameters& parameters = job_.operations[i].parameters;
        std::vector<Guard>& guards = scene.guards.emplace_back();
        if (!parameters.flag("enabled")) continue;
        scene.tools[int(parameters.number("tool"))] = toolFor(i);
        if (workpiece_.tree) guards.push_back({workpiece_.tree.get(), parameters.number("allowance")});
    }
    return scene;
}

}  // namespace burin
