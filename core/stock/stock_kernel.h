// The inner loops of a StockField. Free of Eigen, since it is compiled for each instruction set.
#pragma once
#include "core/contact/profile.h"

namespace burin::kernel {

inline constexpr int kTile = 8;
inline constexpr int kTileCells = kTile * kTile;

/// Tiles that follow each other along X.
template <class Height>
struct Tiles {
    Height* heights;
    Height* tops;  ///< The greatest height in each.
    int count;
    double x, y;  ///< The centre of the first cell, from the start of the stroke or the middle of the rest.
    double cell;
};
using TileRow = Tiles<float>;
using FixedTileRow = Tiles<const float>;

/// A straight move from its lower end.
struct Stroke {
    double low;  ///< The height at which it starts.
    double x, y, z;
    bool goesOn = false;  ///< It is level, and all that the cutter covers at its start is cut already.
};

/// Lowers the cells to what the cutter leaves, or to a little more where the stroke slopes.
void cutTiles(const TileRow& row, const Profile& cutter, const Stroke& stroke);

/// Measures what a stroke takes. Its arrays run beside the row's heights, and any may be null.
struct Gauge {
    const float* undersides;
    float* partedAt;       ///< Gets `time` where a cell is cut through,
    float* lastThickness;  ///< and this what it held until then.
    double bottom;         ///< Stands for the undersides when there are none.
    double thinnest;       ///< A cell that holds less is cut through.
    double halfWidth;      ///< What lies farther to the side of the stroke is not counted.
    double time;
    double sum, first, second;  ///< Of the thickness taken, times 1, z and z², with z from the tip.
};

/// As `cutTiles`.
void cutGaugedTiles(const TileRow& row, const Profile& cutter, const Stroke& stroke, Gauge& gauge);

/// A body that may be anywhere over a rectangle, against tiles whose `x` and `y` are measured from its centre.
struct Resting {
    double halfX, halfY;
    double bottom;  ///< Cells no higher than this hold nothing.
    double floor;   ///< The answer is at least this.
    double enough;  ///< The search may stop at any answer above this.
};

/// The height of the body's lowest point when it rests on the cells.
double restOnTiles(const FixedTileRow& row, const Profile& body, const Resting& resting);

}  // namespace burin::kernel
