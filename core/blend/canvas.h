// Areas chosen by hand on a mesh, more finely than by its own triangles.
#pragma once
#include <string>

#include "core/blend/sheet.h"

namespace burin {

/// A mesh's triangles cut into smaller ones, which still meet edge to edge.
struct Tiles {
    TriangleMesh mesh;
    std::vector<std::uint32_t> starts;  ///< Of each triangle's run of tiles, and then their number.
};

/// Halves edges until none is longer than the root of the area over `fineness`, or coarser if that would add more than
/// 10 `fineness`² triangles.
Tiles tilesOf(const TriangleMesh& mesh, double fineness, const Context& context = {});

/// One touch of paint. It spreads from the mesh's point nearest to `point`, and stops at creases.
struct PaintStroke {
    Vec3 point = Vec3::Zero();
    double radius = kInfinity;  ///< Infinite for a whole face.
    bool erases = false;

    /// Of one without a radius. A face is a CAD face where the part has those, and else a patch: all up to the creases.
    /// A cavity is all that water poured there would cover, were its holes plugged.
    enum class Spread { Face, Patch, Cavity };
    Spread spread = Spread::Face;
};

/// Reads "face X,Y,Z; patch X,Y,Z; cavity X,Y,Z; brush X,Y,Z,R", each with "-" before it to erase. Throws InputError.
std::vector<PaintStroke> readStrokes(std::string_view text);
std::string textOfStrokes(std::span<const PaintStroke> strokes);

/// `transform` must scale all axes alike.
std::vector<PaintStroke> transformed(std::vector<PaintStroke> strokes, const Transform& transform);

/// Whether each tile of a canvas is painted.
using Paint = std::vector<bool>;

/// A welded mesh made ready for painting. Immutable, and safe to share between threads.
class Canvas {
public:
    /// With `faces`, the CAD face of each triangle, a stroke for a whole face fills that face, whatever the creases.
    explicit Canvas(const TriangleMesh& mesh, const Context& context = {}, std::span<const std::uint32_t> faces = {});
    Canvas(const Canvas&) = delete;
    Canvas& operator=(const Canvas&) = delete;

    const Tiles& tiles() const { return tiles_; }
    Paint blank() const;

    /// The tile nearest to `point`, and how far that is. The mesh must have a triangle.
    std::pair<std::uint32_t, double> tileAt(const Vec3& point) const;

    /// A crease is a bend of `creaseAngle` degrees or more. Returns whether `paint` changed.
    bool apply(const PaintStroke& stroke, double creaseAngle, Paint& paint) const;

private:
    std::vector<std::uint32_t> cavityAround(std::uint32_t seed) const;

    Tiles tiles_;
    NearestPlaces nearest_;
    std::vector<std::uint32_t> across_;  ///< The tile beyond each edge, or the edge's own.
    std::vector<std::uint32_t> faces_;   ///< Of each tile; or none.
};

/// In rising order.
std::vector<std::uint32_t> paintedTiles(const Paint& paint);

/// The area that `strokes` paint on a welded mesh. Throws InputError when it is empty, or a stroke lies off the mesh.
/// `faces` are as for a Canvas.
Sheet sheetFromPaint(const TriangleMesh& mesh, std::span<const PaintStroke> strokes, double creaseAngle,
                     const Context& context = {}, std::span<const std::uint32_t> faces = {});

}  // namespace burin
