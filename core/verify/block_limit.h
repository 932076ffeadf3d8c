// How deep one block may cut. For this folder alone.
#pragma once
#include "core/toolpath/budget.h"
#include "core/verify/frame.h"

namespace burin {

/// What the tolerance, the stock to leave and the control's rounding of corners allow a block.
class BlockLimit {
public:
    /// `blending` is the program's, for a block that has none of its own.
    BlockLimit(const Block& block, const UprightFrame& frame, double tolerance, double blending)
        : tolerance_(block.tolerance > 0 ? block.tolerance : tolerance),
          blending_(block.blending < 0 ? blending : block.blending),
          counts_(blending_ < tolerance_ + spareOf(frame.guardsOf(block).at(0))) {}

    /// Of the path as it is written. Rounded corners may take some of a guard's allowance, and the rest of them counts
    /// against the tolerance. Negative when the path must keep clear.
    double depthInto(const Guard& guard) const {
        return tolerance_ - (counts_ ? std::max(0.0, blending_ - spareOf(guard)) : 0);
    }

    /// Rounding so wide that it would make every block that touches the part unsafe is told, rather than counted.
    double uncountedBlending() const { return counts_ ? 0 : blending_; }

private:
    static double spareOf(const Guard& guard) { return budget::kSpareStock * std::max(0.0, guard.allowance); }

    double tolerance_, blending_;
    bool counts_;
};

}  // namespace burin
