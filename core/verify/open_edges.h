#pragma once

#include <optional>

#include "core/mesh/surface.h"
#include "core/toolpath/program.h"
#include "core/verify/scene.h"

namespace burin {

/// The edges at which a surface is torn, as triangles without area. The rim of a sheet, or of a part without a bottom,
/// lies on its bounds and is no tear.
TriangleMesh openEdgesOf(const Surface& surface);

/// Names the first place where a cutter comes to one of the scene's open edges.
std::optional<Omission> openEdgeMet(const Program& program, const VerifyScene& scene, const Context& context);

}  // namespace burin
