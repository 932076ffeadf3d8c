// How a machine's control counts and holds the axes of its table.
#pragma once
#include <array>
#include <optional>
#include "core/machine/linkage.h"

namespace burin {

/// What an absolute angle means to the control.
enum class RotaryWrap {
    None,      ///< A number line: -90 and 270 are a turn apart.
    Signed,    ///< The size is the place, under 360, and the sign is the way there: -90 ends at 90.
    Rollover,  ///< Reduced to one turn: -90 ends at 270.
    Modulo,    ///< Only from 0 up to 360.
};

/// Two M codes, of which the first starts a state and the second ends it.
struct CodePair {
    int on = 0, off = 0;
};

struct RotaryAxis {
    bool reversed = false;  ///< It counts against ISO 841.
    RotaryWrap wrap = RotaryWrap::None;
    std::optional<CodePair> clamp;

    /// An angle by ISO 841 as this axis counts it, before any wrap.
    double counted(double angle) const { return (reversed ? -angle : angle) + 0.0; }
    /// The number that sends the axis to an angle by ISO 841.
    double written(double angle) const;
    /// The angle by ISO 841 at which an absolute word ends. Throws InputError for one that the control refuses.
    double reached(double word) const;
};

struct TableConventions {
    std::array<RotaryAxis, 2> axes;  ///< The tilt, A or B, and then C.
    /// LinuxCNC starts in tool-tip control, which these codes switch.
    std::optional<CodePair> tipControl;
    Linkage linkage;  ///< A head's length ends at the holder's face.
};

}  // namespace burin
