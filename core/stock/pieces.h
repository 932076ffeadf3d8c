#pragma once

#include <functional>
#include <vector>

#include "core/stock/stock_field.h"

namespace burin {

/// What a piece of stock touches, as bits. A vice holds a piece that both its jaws touch, and a clamp counts as both.
namespace touch {
inline constexpr unsigned kNearJaw = 1, kFarJaw = 2, kHeld = kNearJaw | kFarJaw, kPart = 4;
}  // namespace touch

struct Piece {
    double volume = 0;  ///< At least this.
    unsigned touches = 0;
};

/// A cut that parted a piece, or took a jaw's last contact with it.
struct Parting {
    std::size_t time = 0;
    unsigned touchedBefore = 0;
    std::vector<Piece> pieces;  ///< What it left.
};

struct PieceHistory {
    std::vector<Piece> atStart;
    std::vector<Parting> partings;  ///< In order.
};

/// Of a field that has watched for parting. `touchesAt(x, y)` is asked for each cell that has held stock.
PieceHistory historyOf(const StockField& field, const std::function<unsigned(int, int)>& touchesAt,
                       const Context& context);

}  // namespace burin
