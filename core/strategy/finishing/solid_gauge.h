#pragma once

#include "core/strategy/strategy.h"

namespace burin {

/// How deep a finishing cutter's end would be in the stock that stands. Without stock, or without a deepest cut in the
/// linking, it finds none.
class SolidGauge {
public:
    /// `spacing` is the distance between passes, and so about what each has to take beside the last.
    SolidGauge(const Machining& machining, double spacing);

    bool active() const { return stock_ != nullptr; }

    /// The deepest that the cutter may slot: a fifth of its diameter, and less when it is slender.
    double deepestSlot() const { return deepestSlot_; }

    /// The height of the stock at the tool's axis above its tip.
    double atAxis(const Vec3& tip) const;

    /// The same, or what stands on either side beyond one pass's share, if that is more.
    double slotDepth(const Vec3& tip) const;

    /// How much of its way straight down to `tip` the middle of the cutter would be in stock.
    double plungeDepth(const Vec3& tip) const;

private:
    const StockField* stock_ = nullptr;
    Profile middle_;
    double sideRise_ = 0, deepestSlot_ = kInfinity;
};

}  // namespace burin
