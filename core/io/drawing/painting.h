// The area that filled shapes show. Not for use outside core/io.
#pragma once
#include "core/io/drawing/drawn_curves.h"

namespace burin {

/// Shapes of one colour merge, white rubs out, and another colour wholly on top of the paint is an island,
/// as is a shape without a stated colour. The curves
/// with a fill are replaced by the outline of that, unless their nesting already gives it: then they keep their arcs.
void outlinePaint(DrawnCurves& drawn, double tolerance, const Context& context);

}  // namespace burin
