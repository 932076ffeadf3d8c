// A tool's whole sweep between two poses, as a machine with a table moves it.
#pragma once
#include <optional>
#include "core/contact/assembly.h"
#include "core/machine/linkage.h"
#include "core/visibility/obstacles.h"

namespace burin {

/// Some of a tool's bodies against obstacles in the part's coordinates. Any thread may ask.
class SweptTool {
public:
    /// The obstacles must outlive this.
    SweptTool(const Obstacles& obstacles, const Assembly& bodies);
    /// Of a cutter alone. With `ballOnly` it is a lollipop's, and ends where its ball does.
    SweptTool(const Obstacles& obstacles, const Profile& cutter, bool ballOnly);

    /// The share of the move at which a body first meets an obstacle. When it gives nothing, the whole sweep is clear;
    /// when it gives a share, the bodies there come within `precision` of touching.
    std::optional<double> firstContact(const ToolMotion& motion, double precision) const;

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
