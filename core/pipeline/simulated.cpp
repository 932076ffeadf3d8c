#include "core/pipeline/simulated.h"

#include "core/base/error.h"
#include "core/pipeline/job_stock.h"
#include "core/pipeline/setup_model.h"

namespace burin {

Stock stockToSimulate(const Job& job, const Workpiece& workpiece, const Context& context) {
    if (const std::optional<Stock> stock = stockOf(job, workpiece)) return *stock;
    if (const std::optional<Box3> box = stockSettingsOf(job).box; box && workpiece.surface) return {*box};
    if (workpiece.surface) return stockAround(job, workpiece.surface->mesh(), workpiece.surface->bounds());
    if (const std::optional<Stock> stock = SetupModel(job, workpiece, context).stock()) return *stock;
    throw InputError("there is no stock to simulate: give the job a part, or the stock's corners");
}

std::map<int, Tool> toolsByNumber(const Job& job) {
    std::map<int, Tool> tools;
    for (const Parameters& entry : job.tools) tools[numberOf(entry)] = toolOf(entry);
    return tools;
}

}  // namespace burin
