#include "core/compat/planning.h"

#include "core/pipeline/fixtures.h"

namespace burin {
namespace {

Tool toolOfOperation(const Job& job, std::size_t operation) {
    return toolNumbered(job, toolNumberOf(job.operations[operation]));
}

}  // namespace

StrategyResult runStrategy(const Operation& operation, const Machining& machining, const StrategyInputs& inputs,
                           const Context& context) {
    if (operationKind(operation.kind).startsFromStock && machining.stock == nullptr)
        throw InputError("it needs stock, but the stock's shape is \"already roughed\"");
    Job job;
    job.operations = {operation};
    OperationShape shape;
    if (inputs.pocket != nullptr) shape.recess = *inputs.pocket;
    return settingsOf(operation)->plan(machining, {{job, 0, inputs.workpiece}, shape, inputs.milled, inputs.drilled},
                                       context);
}

Planner::Planner(const Job& job, const Workpiece& workpiece, const Context& context, std::optional<SetupInputs> setup)
    : SetupModel(setup ? SetupModel(job, 0, job.operations.size(), workpiece, std::move(*setup), context)
                       : SetupModel(job, workpiece, context)),
      whole_(job) {}

std::optional<StockField> Planner::stockAfter(std::span<const Toolpath* const> earlier, double radius,
                                              const Context& context, StockMemory* memory) const {
    if (!stock()) return std::nullopt;
    StockMemory once;
    StockMemory& known = memory != nullptr ? *memory : once;
    if (!known.contains(radius)) known.try_emplace(radius, StockField(*stock(), radius), 0);
    auto& [field, done] = known.at(radius);
    for (; done < earlier.size(); ++done)
        if (earlier[done] != nullptr) field.cut(assemblyOf(toolOfOperation(whole_, done))[0], *earlier[done], context);
    return field;
}

StrategyResult Planner::plan(std::span<const Toolpath* const> earlier, const Context& context,
                             StockMemory* memory) const {
    std::optional<StockField> field =
        stockAfter(earlier, toolOfOperation(whole_, earlier.size()).diameter / 2, context, memory);
    return SetupModel::plan(earlier, field ? &*field : nullptr, context);
}

ProofScene Planner::scene() const {
    ProofScene scene{.guards = SetupModel::scene().guards, .stock = stock(), .tolerance = toleranceOf(whole_)};
    for (std::size_t i = 0; i < whole_.operations.size(); ++i)
        if (isEnabled(whole_.operations[i]))
            scene.tools[toolNumberOf(whole_.operations[i])] = toolOfOperation(whole_, i);
    return scene;
}

std::vector<IndexedScene> Staging::scenes(std::span<const Toolpath* const> paths, const Context& context) {
    const VerifyScene whole = scene(paths, context);
    std::vector<IndexedScene> all;
    for (const SetupScene& setup : whole.setups)
        all.push_back({setup.endOperation,
                       setup.angles,
                       setup.clamping,
                       {whole.tools, setup.guards, setup.stock, whole.tolerance},
                       setup.makeTree});
    return all;
}

}  // namespace burin
