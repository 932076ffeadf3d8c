#include "core/strategy/roughing/clearing_area.h"

#include "core/region/boolean.h"

namespace burin {

ClearingAreas clearingAreas(const Region& region, const RingSpacing& spacing, const Context& context) {
    ClearingAreas areas;
    for (Region& part : components(region)) {
        ClearingArea area{.border = borderOf(part, spacing.tolerance), .rings = ringsOf(part, spacing, context)};
        area.region = std::move(part);
        if (!area.border.empty()) areas.push_back(std::make_shared<ClearingArea>(std::move(area)));
    }
    return areas;
}

Region outsideContours(const Region& limit, const std::vector<Pass>& contours, double tolerance) {
    std::vector<Polyline2> loops;
    for (const Pass& pass : contours) {
        Polyline2& loop = loops.emplace_back();
        for (std::size_t i = 1; i < pass.size(); ++i) loop.push_back(xy(pass[i]));
    }
    return subtract(limit, fillLoops(loops, FillRule::Positive), tolerance / 10);
}

}  // namespace burin
