// A tool's whole sweep between two poses, as a machine with a table moves it.
#pragma once
#include <optional>
#include "core/contact/assembly.h"
#include "core/machine/kinematics.h"
#include "core/visibility/obstacles.h"

namespace burin {

/// All axes move in step, so the tip's way on the part is curved. This bounds how far a point that is `reach` from the
/// tip strays from the straight line between its ends.
double strayOnMove(const AxisPositions& from, const AxisPositions& to, double reach);

/// Some of a tool's bodies against obstacles in the part's coordinates. Any thread may ask.
class SweptTool {
public:
    /// The obstacles must outlive this.
    SweptTool(const Obstacles& obstacles, const Assembly& bodies);

    /// The share of the move at which a body first meets an obstacle. When it gives nothing, the whole sweep is clear;
    /// when it gives a share, the bodies there come within `precision` of touching.
    std::optional<double> firstContact(const AxisPositions& from, const AxisPositions& to, double precision) const;

    /// The convex hull of some circles about the axis, with a layer round it.
    struct Body {
        std::array<Vec2, 3> circles;  ///< Each as its radius and its height above the tip, rising.
        double rounding = 0;
    };

private:
    const Obstacles& obstacles_;
    std::vector<Body> bodies_;
};

}  // namespace burin
