// Stand-ins for shapes that are too large to draw quickly without a graphics card.
#pragma once
#include "render/camera.h"
#include "render/shape.h"

namespace burin::render {

/// Triangles and segments.
inline std::size_t primitivesOf(const Shape& shape) { return shape.triangles.size() / 3 + shape.segments.size() / 2; }

/// What `camera` sees of the shape, with points that share a cube of side `pixels` made one. Each point that stays is
/// one of the shape's own.
Shape thinnedFor(const Shape& shape, const Camera& camera, double pixels);

/// The whole shape in at most `most` primitives, for a view that moves.
Shape draftOf(const Shape& shape, std::size_t most);

}  // namespace burin::render
