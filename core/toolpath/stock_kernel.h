// The inner loop of cutting a StockField. Free of Eigen, since it is compiled for each instruction set.
#pragma once
#include "core/contact/profile.h"

namespace burin::kernel {

inline constexpr int kTile = 8;
inline constexpr int kTileCells = kTile * kTile;

/// Tiles that follow each other along X.
struct TileRow {
    float* heights;
    float* tops;  ///< The greatest height in each.
    int count;
    double x, y;  ///< The centre of the first cell, from the start of the stroke.
    double cell;
};

/// A straight move from its lower end.
struct Stroke {
    double low;  ///< The height at which it starts.
    double x, y, z;
};

/// Lowers the cells to what the cutter leaves, or to a little more where the stroke slopes.
void cutTiles(const TileRow& row, const Profile& cutter, const Stroke& stroke);

}  // namespace burin::kernel
