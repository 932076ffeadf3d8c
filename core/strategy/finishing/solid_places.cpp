#include "core/strategy/finishing/solid_places.h"

#include <fmt/format.h>

#include "core/base/number.h"

namespace burin {

SolidPlaces::SolidPlaces(const Machining& machining, std::span<const TouchPoint> points, const Context& context)
    : gauge_(machining, 0), diameter_(machining.tool.diameter) {
    for (const TouchPoint& point : points) {
        context.checkpoint();
        if (const double depth = gauge_.atAxis(point.tip); depth > diameter_ / 2) places_.push_back({point.tip, depth});
    }
}

std::vector<std::string> SolidPlaces::warnings() const {
    const Place* entered = nullptr;
    Place keptOut{Vec3::Zero()};
    for (const Place& place : places_) {
        const double left = gauge_.atAxis(place.tip);
        if (left > std::max(diameter_ / 4, keptOut.depth)) keptOut = {place.tip, left};
        if (left <= diameter_ / 4 && place.depth > (entered != nullptr ? entered->depth : diameter_)) entered = &place;
    }
    const auto where = [](const Place& place) {
        return fmt::format("{} mm of solid stock above X{} Y{} Z{}", formatNumber(place.depth, 1),
                           formatNumber(place.tip.x(), 1), formatNumber(place.tip.y(), 1),
                           formatNumber(place.tip.z(), 1));
    };
    std::vector<std::string> warnings;
    if (entered != nullptr)
        warnings.push_back(
            fmt::format("Roughing has left {}, so the finishing cutter steps down there by ramps. A "
                        "smaller or longer roughing tool would be quicker.",
                        where(*entered)));
    if (keptOut.depth > 0)
        warnings.push_back(
            fmt::format("The finishing cutter has no room to ramp, and keeps out of {}. Drill there, or "
                        "rough with a smaller tool.",
                        where(keptOut)));
    return warnings;
}

}  // namespace burin
