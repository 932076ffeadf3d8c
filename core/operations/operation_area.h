// An operation's area, as it is on the part today.
#pragma once
#include "core/contact/profile.h"
#include "core/document/workpiece.h"
#include "core/operations/area_settings.h"
#include "core/region/region.h"

namespace burin {

class Canvas;

struct OperationArea {
    /// To be machined, without those that overhang; welded. Absent for the whole part.
    std::optional<TriangleMesh> faces;
    TriangleMesh avoided;
    std::optional<Region> drawn;  ///< The sketch and the slice.
    std::vector<std::string> warnings;
};

/// What no longer fits the part is left out, with a warning. `canvas` is that of the part, if one is at hand. Throws
/// InputError for a text that cannot be read.
OperationArea areaOf(const AreaSettings& settings, const Workpiece& workpiece, const Context& context = {},
                     const Canvas* canvas = nullptr);

/// Where the axis of the cutter may be; absent for anywhere.
std::optional<Region> axisLimitOf(const OperationArea& area, const AreaSettings& settings, const Profile& cutter,
                                  const Context& context = {});

/// Strokes for the smooth patches nearest to these points, which are in work coordinates.
std::string patchStrokes(const Workpiece& workpiece, std::span<const Vec3> points, const Context& context = {});

}  // namespace burin
