#pragma once
#include <memory>

#include "core/strategy/roughing/rings.h"

namespace burin {

/// A connected area in which the tool's axis may go at some level.
struct ClearingArea {
    Region region;
    std::vector<Pass> border;
    Ring rings;
};

using ClearingAreas = std::vector<std::shared_ptr<const ClearingArea>>;

/// One for each connected part of the region.
ClearingAreas clearingAreas(const Region& region, const RingSpacing& spacing, const Context& context);

/// What is left of `limit` outside one level's contours.
Region outsideContours(const Region& limit, const std::vector<Pass>& contours, double tolerance);

}  // namespace burin
