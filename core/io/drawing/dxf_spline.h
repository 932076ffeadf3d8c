#pragma once
#include "core/io/drawing/drawn_curves.h"
#include "core/io/drawing/dxf_records.h"

namespace burin {

/// Draws a SPLINE, seen from above after `transform`: the NURBS of its control points or, lacking those, the cubic
/// through its fit points.
void drawDxfSpline(const DxfRecord& spline, const Transform& transform, CurvePen& pen);

}  // namespace burin
