#include "core/pipeline/job_stock.h"

#include <fmt/format.h>
#include "core/base/number.h"
#include "core/operations/registry.h"

namespace burin {

bool hasStock(const Job& job) {
    const StockSettings stock = stockSettingsOf(job);
    if (stock.shape != StockSettings::Shape::Automatic) return stock.shape != StockSettings::Shape::Roughed;
    return stock.box || std::ranges::any_of(job.operations, [](const Operation& operation) {
               return isEnabled(operation) && operationKind(operation.kind).startsFromStock;
           });
}

std::optional<std::string> shortfallOf(const Job& job, const Workpiece& workpiece) {
    const std::optional<Stock> stock = stockOf(job, workpiece);
    if (!stock || !workpiece.surface) return std::nullopt;
    std::vector<std::string> lacks;
    const auto note = [&](double amount, std::string_view where) {
        if (amount > toleranceOf(job)) lacks.push_back(fmt::format("{} mm {}", formatNumber(amount, 3), where));
    };
    const Vec3 below = stock->box.min() - workpiece.surface->bounds().min();
    const Vec3 above = workpiece.surface->bounds().max() - stock->box.max();
    note(above.z(), "at the top");
    note(below.z(), "at the bottom");
    if (stock->round) {
        double farthest = 0;
        for (const Vec3& vertex : workpiece.surface->mesh().vertices)
            farthest = std::max(farthest, stock->distanceTo(xy(vertex)));
        note(farthest, "in its radius");
    } else {
        note(below.x(), "on the left");
        note(above.x(), "on the right");
        note(below.y(), "at the front");
        note(above.y(), "at the back");
    }
    if (lacks.empty()) return std::nullopt;
    return fmt::format("The stock is smaller than the part, and cannot yield all of it: it lacks {}.",
                       fmt::join(lacks, ", "));
}

std::optional<Stock> stockOf(const Job& job, const Workpiece& workpiece) {
    if (!hasStock(job)) return std::nullopt;
    const StockSettings stock = stockSettingsOf(job);
    if (stock.box) return Stock{*stock.box, stock.shape == StockSettings::Shape::Cylinder};
    if (!workpiece.surface) return std::nullopt;
    return stockAround(job, workpiece.surface->mesh(), workpiece.surface->bounds());
}

}  // namespace burin
