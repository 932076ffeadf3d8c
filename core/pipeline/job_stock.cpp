#include "core/pipeline/job_stock.h"

#include "core/operations/registry.h"

namespace burin {

bool hasStock(const Job& job) {
    const StockSettings stock = stockSettingsOf(job);
    if (stock.shape != StockSettings::Shape::Automatic) return stock.shape != StockSettings::Shape::Roughed;
    return stock.box || std::ranges::any_of(job.operations, [](const Operation& operation) {
               return isEnabled(operation) && operationKind(operation.kind).startsFromStock;
           });
}

std::optional<Stock> stockOf(const Job& job, const Workpiece& workpiece) {
    if (!hasStock(job)) return std::nullopt;
    const StockSettings stock = stockSettingsOf(job);
    if (stock.box) return Stock{*stock.box, stock.shape == StockSettings::Shape::Cylinder};
    if (!workpiece.surface) return std::nullopt;
    return stockAround(job, workpiece.surface->mesh(), workpiece.surface->bounds());
}

}  // namespace burin
