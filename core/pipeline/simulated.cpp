#include "core/pipeline/simulated.h"

#include "core/base/error.h"
#include "core/document/setups.h"
#include "core/pipeline/job_stock.h"
#include "core/pipeline/setup_model.h"
#include "core/stock/simulation.h"

namespace burin {

Stock stockToSimulate(const Job& job, const Workpiece& workpiece, const Context& context) {
    if (const std::optional<Stock> stock = stockOf(job, workpiece)) return *stock;
    if (const std::optional<Box3> box = stockSettingsOf(job).box; box && workpiece.surface) return {*box};
    if (workpiece.surface) return stockAround(job, workpiece.surface->mesh(), workpiece.surface->bounds());
    if (const std::optional<Stock> stock = SetupModel(job, workpiece, context).stock()) return *stock;
    throw InputError("there is no stock to simulate: give the job a part, or the stock's corners");
}

std::optional<double> roughedSkinOf(const Job& job, const Workpiece& workpiece) {
    if (hasStock(job) || !workpiece.surface) return std::nullopt;
    return setupSettingsOf(job).clearance;
}

SimulationStart simulationStart(const Job& job, const Workpiece& workpiece, std::optional<double> cell, double rays,
                                const Context& context) {
    const std::optional<double> skin = roughedSkinOf(job, workpiece);
    if (!skin) {
        const Stock blank = stockToSimulate(job, workpiece, context);
        if (!cell) cell = cellFor(blank, rays);
        return {DexelStock(blank, *cell), *cell};
    }
    const Box3& part = workpiece.surface->bounds();
    const Stock around{Box3(part.min().array() - *skin, part.max().array() + *skin)};
    if (!cell) cell = cellFor(around, rays);
    std::vector<Vec3> axes{Vec3::UnitZ()};
    for (const Stage& stage : stagesOf(job))
        if (const Vec3 axis = stage.toPart.col(2); std::ranges::count(axes, axis) == 0) axes.push_back(axis);
    return {DexelStock::roughed(around, *cell, workpiece.surface->mesh(), *skin, axes, context), *cell};
}

std::map<int, Tool> toolsByNumber(const Job& job) {
    std::map<int, Tool> tools;
    for (const Parameters& entry : job.tools) tools[numberOf(entry)] = toolOf(entry);
    return tools;
}

}  // namespace burin
