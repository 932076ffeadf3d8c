#pragma once

#include "core/stock/stock_cubes.h"
#include "core/verify/frame.h"

namespace burin {

/// Follows what joins the part to its fixtures, and what falls out of the stock.
class HoldingCheck {
public:
    HoldingCheck(const Program& program, const VerifyScene& scene);

    /// The frame's blocks have cut `stock`, which has watched for parting.
    void judge(const UprightFrame& frame, const StockField& stock, const Context& context);

    /// Returns what was found, each with whether it refuses the program.
    std::vector<std::pair<Finding, bool>> finish(Proof& proof);

private:
    class Grips;

    const Holding& holdingIn(const UprightFrame& frame) const {
        return frame.setup != nullptr ? frame.setup->holding : holding_;
    }
    void judgeColumns(const UprightFrame& frame, const StockField& stock, const Grips& grips, const Context& context);
    void judgeCubes(const UprightFrame& frame, const Grips& grips, const Context& context);
    void report(const UprightFrame& frame, std::size_t block, FindingKind kind, double figure, bool refuses);

    const Program& program_;
    const VerifyScene& scene_;
    Holding holding_;
    std::vector<Vec3> partPoints_;
    std::optional<StockCubes> cubes_;  ///< Kept when the tool comes from more than above and below.
    bool vertical_ = true;             ///< All frames so far have been.
    bool untouched_ = false;
    std::vector<std::pair<Finding, bool>> found_;
};

/// What can be said before any move is followed: that some clamping has no fixture.
std::optional<Omission> unheldIn(const VerifyScene& scene);

}  // namespace burin
