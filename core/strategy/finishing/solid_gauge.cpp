#include "core/strategy/finishing/solid_gauge.h"

#include <algorithm>

namespace burin {
namespace {

/// In diameters, the stick-out beyond which a slot is made shallower, so that it bends the tool's root no more.
constexpr double kStickoutForFullSlot = 6;

}  // namespace

SolidGauge::SolidGauge(const Machining& machining, double spacing) : middle_(assemblyOf(machining.tool)[0]) {
    const Tool& tool = machining.tool;
    // In cells as coarse as the cutter, a wall beside it would count as stock under it.
    if (machining.stock == nullptr || machining.linking.deepestCut == 0 || machining.stock->cell() > middle_.radius)
        return;
    stock_ = machining.stock;
    middle_.radius = std::min(0.6 * middle_.radius, middle_.radius - 0.75 * stock_->cell());
    middle_.flat = std::min(middle_.flat, middle_.radius);
    sideRise_ = middle_.rise(middle_.radius) + spacing;
    const double stiffness = std::clamp(kStickoutForFullSlot * tool.diameter / std::max(tool.stickout, 1e-9), 0.5, 1.0);
    deepestSlot_ = stiffness * tool.diameter / 5;
}

double SolidGauge::atAxis(const Vec3& tip) const {
    return active() ? std::max(0.0, stock_->heightAt(xy(tip)) - tip.z()) : 0;
}

double SolidGauge::slotDepth(const Vec3& tip) const {
    if (!active()) return 0;
    constexpr double kSine = std::numbers::sqrt3 / 2;
    double highest = -kInfinity;
    for (const Vec2& way : {Vec2(1, 0), Vec2(0.5, kSine), Vec2(-0.5, kSine)})
        highest = std::max({highest, stock_->heightAt(xy(tip) + way * middle_.radius),
                            stock_->heightAt(xy(tip) - way * middle_.radius)});
    return std::max(atAxis(tip), highest - tip.z() - sideRise_);
}

double SolidGauge::plungeDepth(const Vec3& tip) const {
    return active() ? stock_->clearOver(middle_, Box2(xy(tip)), tip.z()) - tip.z() : 0;
}

}  // namespace burin
