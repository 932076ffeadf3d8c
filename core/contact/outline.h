// A tool as finite segments, from which its bodies and its drawings are made.
#pragma once
#include <vector>

#include "core/contact/tool.h"

namespace burin {

/// In order from the tip.
enum class ToolRole { Flutes, Shoulder, Shank, Holder };

/// A line or an arc in (radius, height above the tip), with the tool on its left. It never descends.
struct ToolSegment {
    Vec2 from, to;
    Vec2 heading;          ///< The unit tangent at `to`, without the rounding that the ends would give it.
    double arcRadius = 0;  ///< Zero for a line. An arc starts level, and turns upward by at most a right angle.
    ToolRole role = ToolRole::Flutes;

    bool cuts() const { return role == ToolRole::Flutes; }
    bool isLevel() const { return heading.y() == 0; }
    /// `share` runs from 0 at `from` to 1 at `to`, evenly by length.
    Vec2 pointAt(double share) const;
};

/// Half the tool's silhouette, from the centre of its tip upward. A level step belongs to the part above it.
///
/// Each segment starts where the last one ends, with one exception: the cutter's round or conical end is always whole,
/// so a shank or holder that begins below its rim overlaps it.
///
/// The real tool goes on upward from the last point. The segments end at the stick-out, or five diameters above the
/// flutes and shoulder where none is given; a holder ends its greatest diameter above its last given height.
std::vector<ToolSegment> segmentsOf(const Tool& tool);

}  // namespace burin
