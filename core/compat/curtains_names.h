#pragma once
#include "core/strategy/finishing/overhang_stock.h"

namespace burin {

inline std::vector<TouchPoint> curtainPoints(const Machining& machining, std::span<const TouchPoint> points,
                                             double spacing, const Context& context = {}) {
    return overhangStockPoints(machining, points, spacing, context);
}

}  // namespace burin
