// From an operation's parameters to the settings of its strategy.
#pragma once
#include "core/operations/region_source.h"
#include "core/strategy/strategy.h"

namespace burin {

struct StrategyInputs {
    const Workpiece& workpiece;
    const PocketShape* pocket = nullptr;  ///< For a pocket.
    bool milled = false;                  ///< An earlier operation has milled the stock.
    std::vector<Vec2> drilled;            ///< Where earlier operations have drilled.
};

Planned runStrategy(const Operation& operation, const Machining& machining, const StrategyInputs& inputs,
                    const Context& context);

}  // namespace burin
