// Ways between adaptive passes that stay down.
#pragma once

#include "core/strategy/adaptive/steering.h"

namespace burin {

/// Out of one pass on an arc, straight, and into the next on an arc. Either arc may be missing.
struct LowLink {
    Polyline2 out, in;  ///< Each holds both its ends; the straight runs from the end of one to the start of the other.

    double length() const;
};

/// The smoothest that keeps to cleared ground, if any does. `skin` is the stock that the cutter may graze.
std::optional<LowLink> lowLink(const LevelMap& map, const Course& from, const Course& to, double skin);

/// Whether the cutter may go along the points.
bool isOpenWay(const LevelMap& map, const Polyline2& points, double skin);

}  // namespace burin
