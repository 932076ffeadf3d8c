#include "core/pipeline/simulated.h"

#include "core/base/error.h"
#include "core/pipeline/planning.h"

namespace burin {

Stock stockToSimulate(const Job& job, const Workpiece& workpiece, const Context& context) {
    if (const std::optional<Stock> stock = stockOf(job, workpiece)) return *stock;
    if (workpiece.surface) {
        Job boxed = job;
        boxed.stock.parse("shape", "box");
        return *stockOf(boxed, workpiece);
    }
    if (const std::optional<Stock> stock = Planner(job, workpiece, context).scene().stock) return *stock;
    throw InputError("there is no stock to simulate: give the job a part, or the stock's corners");
}

std::map<int, Tool> toolsByNumber(const Job& job) {
    std::map<int, Tool> tools;
    for (const Parameters& entry : job.tools) tools[int(entry.number("number"))] = toolOf(entry);
    return tools;
}

}  // namespace burin
