#pragma once

#include "core/strategy/finishing/solid_gauge.h"
#include "core/strategy/finishing/touch_points.h"

namespace burin {

/// The touch points that roughing has left under more solid stock than the finishing cutter's radius.
class SolidPlaces {
public:
    /// Before finishing cuts `machining.stock`, which must outlive this.
    SolidPlaces(const Machining& machining, std::span<const TouchPoint> points, const Context& context);

    /// After it: names the deepest place that the tool has stepped down to, and the deepest that it has kept out of.
    std::vector<std::string> warnings() const;

private:
    struct Place {
        Vec3 tip;
        double depth = 0;
    };

    SolidGauge gauge_;
    double diameter_;
    std::vector<Place> places_;
};

}  // namespace burin
