// Areas of the part, shaded as the part is, so that they can be drawn over it in other colours.
#pragma once
#include <functional>
#include <map>

#include "core/blend/canvas.h"
#include "core/visibility/obstacles.h"
#include "render/shape.h"

namespace burin::render {

// In all of these, `faces` is that of the PartShape of the mesh whose `tiles` they are.

/// Those of `triangles` that `faces` has.
Shape someFaces(const Shape& faces, std::span<const std::uint32_t> triangles);

Shape paintedShape(const Shape& faces, const Tiles& tiles, const Paint& paint);

struct LabelledArea {
    SharedShape shape;
    double share = 0;  ///< Of all that was labelled.
};

using Labeller = std::function<std::vector<int>(std::span<const SurfacePoint>, const Context&)>;

/// A sketch asks for a few thousand labels, however many tiles there are. In full, each tile gets its own, and tiles
/// are cut finer where two labels meet.
enum class Detail { Sketch, Full };

/// Parts the painted tiles, or all when `paint` is empty, by the label of each point.
std::map<int, LabelledArea> labelledAreas(const Shape& faces, const Tiles& tiles, const Paint& paint,
                                          const Labeller& labelsOf, Detail detail, const Context& context = {});

}  // namespace burin::render
