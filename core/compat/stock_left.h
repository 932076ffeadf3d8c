#pragma once
#include "core/stock/stock_cubes.h"

namespace burin {

using StockLeft = StockCubes;

}  // namespace burin
