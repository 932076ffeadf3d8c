// Shapes for the things around a part: stock, tools, axes, filled regions and symbols.
#pragma once
#include <optional>

#include "core/mesh/triangle_mesh.h"
#include "core/stock/stock.h"
#include "render/shape.h"

namespace burin::render {

/// The lit solid that `profile`, as (radius, height) from the bottom upward, sweeps about the Z axis.
Shape revolved(std::span<const Vec2> profile);

/// An arrow from the origin along `direction`, which is of unit length.
Shape arrow(const Vec3& direction, double length);

/// Dashed, so that they are not taken for moves.
Shape stockEdges(const Stock& stock);

/// Grid lines at round coordinates, under and around `box`.
Shape floorGrid(const Box3& box);

/// What lies inside an odd number of `loops`, at height `z`. The loops may touch but not cross.
Shape filled(std::span<const std::vector<Vec2>> loops, double z);

/// The triangles that lie flat at height `z`.
Shape facesAtHeight(const TriangleMesh& mesh, double z);

/// The seven kinds of characteristic point differ in outline as well as in colour.
enum class Symbol { TriangleUp, TriangleDown, Cross, House, Shield, Diamond, Square };

/// Anticlockwise, of radius about 1, with all of it in sight of the origin.
std::vector<Vec2> outlineOf(Symbol symbol);

/// `symbol` at each of `anchors`, `radius` pixels large, on a rim if that has a colour.
std::vector<Drawable> symbols(Symbol symbol, const std::vector<Vec3>& anchors, double radius, Look look,
                              std::optional<Rgb> rim = std::nullopt);

/// A ring of `radius` pixels about `anchor`, on a white one.
std::vector<Drawable> ring(const Vec3& anchor, double radius, const Look& look);

}  // namespace burin::render
