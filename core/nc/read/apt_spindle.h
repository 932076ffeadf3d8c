// The spindle as APT's SPINDL records leave it. For the APT reader alone.
#pragma once
#include "core/nc/read/apt_records.h"

namespace burin {

/// Many files leave the spindle to the post, so it turns until a record says otherwise.
class AptSpindle {
public:
    void apply(const AptRecord& record);
    /// Stops the spindle of a file that runs it, unless a record since the last move is meant for the new tool.
    void changeTool() { turning_ &= !stated_ || fresh_; }
    void noteMove() { fresh_ = false; }

    bool turning() const { return turning_ && rate_ != 0; }
    bool reversed() const { return turning() && reversed_; }
    /// In rev/min. Zero when the file gives none, or gives a surface speed and the diameter is zero.
    double speedFor(double diameter) const;

private:
    std::optional<double> rate_;  ///< In rev/min, or in mm/min at the cutter's edge.
    bool atEdge_ = false;
    bool turning_ = true, reversed_ = false, stated_ = false, fresh_ = false;
};

}  // namespace burin
