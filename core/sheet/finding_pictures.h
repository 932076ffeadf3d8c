// The pictures of one finding. Everything is in the part's coordinates.
#pragma once
#include "core/contact/tool.h"
#include "core/sheet/raster.h"
#include "core/toolpath/program.h"
#include "core/verify/proof.h"

namespace burin::sheet {

/// The whole part, with the moves before and after the finding and a mark at it.
Image placeView(const TriangleMesh& part, const Program& program, const Finding& finding, const Context& context);

/// The tool, and the part's outline in the plane through its axis and the contact.
Image contactView(const TriangleMesh& part, const Tool& tool, const Block& block, const Finding& finding);

}  // namespace burin::sheet
