#pragma once

#include "core/contact/height_tree.h"

namespace burin {

/// What lies in `box` and outside the outline that the part has from above, as upright prisms. Empty when that is
/// nothing.
TriangleMesh baseAround(const HeightTree* part, const Box3& box, const Context& context);

}  // namespace burin
