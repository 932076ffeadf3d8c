// Where a pocket's region comes from. Its parameter "source" says which:
//   "drawing": the file "region", with "layer" (names between commas), "gap" and "drawing_units"; "depth" below Z0.
//   "slice":   the hollows that the plane at "slice_z" cuts from the part, down to that plane.
//   "face":    the flat face of the part at the point "face" (work coordinates), down to that face.
#pragma once
#include "core/io/drawing/drawing_file.h"
#include "core/operations/operation_kind.h"

namespace burin {

/// How a pocket with these parameters reads its drawing.
DrawingOptions drawingOptionsOf(const Parameters& pocket);

/// Throws InputError when the source gives no region.
PocketShape pocketShapeOf(const Parameters& pocket, const Workpiece& workpiece, const Context& context = {});

}  // namespace burin
