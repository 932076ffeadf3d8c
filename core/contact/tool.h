// A tool as the user describes it.
#pragma once
#include <string>
#include <string_view>
#include <vector>

#include "core/base/vec.h"

namespace burin {

enum class ToolShape { Ball, Flat, Bull, Cone, Taper };

/// Heights are measured up from the tip. Zero stands for "not given" in the last four.
struct Tool {
    ToolShape shape = ToolShape::Ball;
    double diameter = 6;
    double cornerRadius = 0;    ///< Bull only.
    double angle = 0;           ///< Cone and taper: the included angle, in degrees.
    double tipDiameter = 0;     ///< Taper only: the ball at its tip.
    double fluteLength = 0;     ///< Not given: it cuts all the way up.
    double shankDiameter = 0;   ///< Not given: the cutter's diameter.
    double stickout = 0;        ///< From the tip to the holder.
    double holderDiameter = 0;  ///< Not given: no holder is modelled.

    bool operator==(const Tool&) const = default;
};

/// Throws InputError when the dimensions contradict each other.
void validate(const Tool& tool);

/// Reads `ball:D`, `flat:D`, `bull:D:CORNER`, `cone:D:ANGLE` or `taper:TIP_D:ANGLE:D`, then any of
/// `,stickout=L`, `,holder=D`, `,flutes=L` and `,shank=D`. Throws InputError.
Tool parseTool(std::string_view spec);

/// The text that `parseTool` reads as this tool.
std::string specOf(const Tool& tool);

/// The shape as specs and job files spell it.
std::string_view nameOf(ToolShape shape);

/// Half the tool's silhouette, as (radius, height) from the tip upward. A piece that the tool lacks is empty.
struct ToolOutline {
    std::vector<Vec2> cutter, shank, holder;
};

/// For drawing: lengths that are not given get plausible ones.
ToolOutline outlineOf(const Tool& tool);

}  // namespace burin
