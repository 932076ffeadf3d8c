#include "core/strategy/quickest.h"

#include "core/base/parallel.h"

namespace burin {

StrategyResult quickerOf(const Strategy& first, const Strategy& second, const Machining& machining,
                         const PathTimer& timeOf, const Context& context) {
    std::optional<StockField> stock;
    Machining other = machining;
    if (machining.stock != nullptr) other.stock = &stock.emplace(*machining.stock);
    std::array<StrategyResult, 2> results;
    std::array<double, 2> times{};
    const auto run = [&](std::size_t i, const Strategy& strategy, const Machining& on, const Context& within) {
        results[i] = strategy(on, within);
        times[i] = timeOf(results[i].path, within.stage(1, 1));
    };
    sideBySide([&] { run(0, first, machining, context); }, [&] { run(1, second, other, context.stage(0, 0)); });
    if (times[0] <= times[1]) return std::move(results[0]);
    if (stock) *machining.stock = std::move(*stock);
    return std::move(results[1]);
}

}  // namespace burin
