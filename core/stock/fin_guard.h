// Fins of stock that are too thin for the grid on which a path was planned.
#pragma once

#include "core/stock/stock_field.h"

namespace burin {

/// Turns each rapid that could meet stock in the finer field `stock` into a feed move.
void feedThroughFins(Toolpath& path, StockField stock, const Profile& cutter, double feed, double plungeFeed,
                     const Context& context = {});

}  // namespace burin
