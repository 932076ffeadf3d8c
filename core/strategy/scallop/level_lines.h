// The lines on a mesh along which a field is constant.
#pragma once
#include <optional>

#include "core/strategy/scallop/fronts.h"
#include "core/strategy/scallop/tip_surface.h"

namespace burin {

/// Seen from the tool, the field rises on its right. A closed one ends with its first place.
struct LevelLine {
    std::vector<SurfacePlace> places;
    int level = 0;
};

struct LevelSettings {
    double step = 0;  ///< The lines lie at its multiples.
    int highest = std::numeric_limits<int>::max();
    /// With a pole, the field gains `twist` steps in each anticlockwise turn about it, so that its rings join in a
    /// spiral.
    std::optional<Vec2> pole;
    int twist = 1;
    const VertexField* within = nullptr;  ///< The lines end where this turns negative.
};

/// From level 0 up, in triangles where the field is finite.
std::vector<LevelLine> levelLines(const FrontMesh& surface, const VertexField& field, const LevelSettings& settings,
                                  const Context& context);

/// With its places about `spacing` apart, and without the jitter of the mesh. No place moves further than `slack`.
std::vector<SurfacePlace> evened(std::span<const SurfacePlace> line, double spacing, double slack);

}  // namespace burin
