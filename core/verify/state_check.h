// Whether the machine is in the state that each move needs. For this folder alone.
#pragma once
#include "core/verify/frame.h"

namespace burin {

/// The spindle, the length offset, and room for the longest tool at each change.
class StateCheck {
public:
    /// Both must outlive this.
    StateCheck(const Program& program, const VerifyScene& scene);

    /// Learns where the work stands at the tool changes that are made in this frame.
    void see(const UprightFrame& frame);

    /// After the last frame. One for each unsafe block and kind, numbered within the program.
    std::vector<Finding> faults() const;
    std::optional<Omission> omission() const;

private:
    /// How much higher the tip should be at the change.
    double roomLacking(const ChangeInPlace& change, const UprightFrame& frame, std::size_t block) const;
    double growthAt(const ChangeInPlace& change) const;

    const Program& program_;
    const VerifyScene& scene_;
    double longest_ = 0, widest_ = 0;             ///< Of the program's tools: a stick-out, and a radius.
    std::optional<int> unmeasured_;               ///< A tool that has no stick-out.
    double workRadius_ = 0;                       ///< From the work origin.
    std::vector<std::optional<double>> lacking_;  ///< For each change.
};

}  // namespace burin
