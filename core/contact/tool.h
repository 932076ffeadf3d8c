// A tool as the user describes it.
#pragma once
#include <string>
#include <string_view>
#include <vector>

#include "core/base/vec.h"

namespace burin {

enum class ToolShape { Ball, Flat, Bull, Cone, Taper };

/// All but a mill make or finish round holes, and are judged against a hole's true cylinder.
enum class ToolUse { Mill, Drill, Reamer, Tap, ThreadMill };

/// A holder's diameter at a height above its face.
struct HolderPoint {
    double diameter = 0, height = 0;

    bool operator==(const HolderPoint&) const = default;
};

inline constexpr std::size_t kMostHolderPoints = 64;

/// Heights are measured up from the tip. Zero stands for "not given" from `fluteLength` on.
struct Tool {
    ToolShape shape = ToolShape::Ball;
    double diameter = 6;
    double cornerRadius = 0;      ///< Bull only.
    double angle = 0;             ///< Cone and taper: the included angle, in degrees.
    double tipDiameter = 0;       ///< Taper only: the ball at its tip.
    double fluteLength = 0;       ///< Not given: it cuts all the way up.
    double shankDiameter = 0;     ///< Not given: the cutter's diameter.
    double stickout = 0;          ///< From the tip to the holder.
    double holderDiameter = 0;    ///< Not given: no holder is modelled. With an outline, its greatest diameter.
    double flatTipDiameter = 0;   ///< Cone only. Not given: it is pointed.
    double shoulderDiameter = 0;  ///< Of a part between the flutes and the shank that does not cut.
    double shoulderLength = 0;    ///< From the tip to where the shoulder ends.
    /// Straight between its points, and the last goes on upward. Empty for a cylinder. See `setHolderOutline`.
    std::vector<HolderPoint> holderOutline;

    ToolUse use = ToolUse::Mill;  ///< A drill is a cone, and the others are flat.
    double pitch = 0;             ///< Taps and thread mills only.
    double neckDiameter = 0;      ///< Of a lollipop: a ball that cuts all round, on a neck that runs up to the holder.

    /// How far up from the tip it can cut; without end when neither its flutes nor its stick-out are given.
    double cuttingLength() const { return fluteLength > 0 ? fluteLength : stickout > 0 ? stickout : kInfinity; }
    bool mills() const { return use == ToolUse::Mill; }
    bool threads() const { return use == ToolUse::Tap || use == ToolUse::ThreadMill; }
    /// A thread's crests are meant to cut into the hole's wall, so contact is judged at its roots.
    double bodyDiameter() const { return diameter - 1.1 * pitch; }

    bool operator==(const Tool&) const = default;
};

/// Throws InputError when the dimensions contradict each other.
void validate(const Tool& tool);

/// Reads `ball:D`, `flat:D`, `bull:D:CORNER`, `cone:D:ANGLE[:FLAT_TIP_D]`, `taper:TIP_D:ANGLE:D`, `drill:D[:ANGLE]`,
/// `reamer:D`, `tap:D:PITCH`, `threadmill:D:PITCH` or `lollipop:D:NECK_D`, then any of `,stickout=L`, `,holder=D` or
/// `,holder=D@H/D@H…`,
/// `,flutes=L`, `,shank=D` and `,shoulder=D@L`. Throws InputError.
Tool parseTool(std::string_view spec);

/// The text that `parseTool` reads as this tool.
std::string specOf(const Tool& tool);

/// Gives the tool the holder that a text such as `21@0/27@38/63@38` describes, and its greatest diameter.
/// Throws InputError.
void setHolderOutline(Tool& tool, std::string_view text);

/// The text that `setHolderOutline` reads; empty when the tool has no outline.
std::string holderOutlineText(const Tool& tool);

/// The shape and size of the cutting end alone: no lengths, shoulder, shank or holder.
Tool bareCutterOf(const Tool& tool);

/// The shape as specs and job files spell it.
std::string_view nameOf(ToolShape shape);

/// The word that begins the tool's spec, such as "ball" or "drill".
std::string_view kindOf(const Tool& tool);

/// A tool of that kind, with no dimensions but the default ones. Throws InputError.
Tool toolOfKind(std::string_view kind);

/// Half the tool's silhouette, as (radius, height) from the tip upward. A piece that the tool lacks is empty.
struct ToolOutline {
    std::vector<Vec2> cutter, shank, holder;
    std::vector<Vec2> shoulder;  ///< Between the cutter and the shank.

    /// From the tip to the top of all but the holder.
    double freeLength() const { return (!shank.empty() ? shank : !shoulder.empty() ? shoulder : cutter).back().y(); }
};

/// For drawing: lengths that are not given get plausible ones.
ToolOutline outlineOf(const Tool& tool);

}  // namespace burin
