#pragma once

#include <memory>

#include "core/stock/stock_field.h"

namespace burin {

/// Whether `turn` keeps the Z axis on its line, either way up.
inline bool keepsVertical(const Eigen::Matrix3d& turn) { return std::abs(turn(2, 2)) > 1 - 1e-12; }

/// What stands in `field`, in the coordinates that `toField` turns into its own; that turn must keep the vertical. Each
/// column is one piece, so nothing is lost, but walls err toward more stock by up to a cell.
Stock seenFrom(const std::shared_ptr<const StockField>& field, const Eigen::Matrix3d& toField);

}  // namespace burin
