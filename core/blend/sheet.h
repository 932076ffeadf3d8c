// The CC polyhedron: one of the two surfaces of a blend, as triangles with a normal at each vertex.
#pragma once
#include <optional>
#include <span>

#include "core/base/box_tree.h"
#include "core/blend/machining_data.h"
#include "core/mesh/triangle_mesh.h"

namespace burin {

/// A run of a sheet's vertices that was one pass of the machining data.
struct SheetPass {
    std::uint32_t begin = 0, end = 0;
    bool closed = false;

    bool holds(std::uint32_t vertex) const { return vertex >= begin && vertex < end; }
};

struct Sheet {
    TriangleMesh mesh;
    std::vector<Vec3> normals;      ///< One for each vertex.
    std::vector<SheetPass> passes;  ///< None for a mesh.
    double cutterRadius = 0;        ///< Of the CL data that it was made from.
    TriangleMesh area;              ///< Where on the mesh a blend may touch; anywhere when this is empty.

    /// Machining data samples a smooth surface, which curves between the points. A mesh is the surface itself.
    bool curved() const { return !passes.empty(); }
};

/// A point of a triangle, by the weights of its corners.
struct SheetPlace {
    std::uint32_t triangle = 0;
    Vec3 weights = Vec3::Zero();
};

/// The surface at a place. A curved sheet is lifted off the triangle to the quadratic that its normals imply.
Contact contactAt(const Sheet& sheet, const SheetPlace& place);

/// A bound on that lift over a triangle.
double bulgeOf(const Sheet& sheet, std::size_t triangle);

/// Splits the data into passes, joins neighbouring passes by the shorter diagonal, and estimates the normals of CL
/// data. Throws InputError when there are no two passes side by side.
Sheet sheetFromData(const MachiningData& data, const Context& context = {});

/// The `triangles` of a welded mesh that faces outward. At a crease, triangles without area turn the normal, so that
/// the offset rolls round it.
Sheet sheetFromMesh(const TriangleMesh& mesh, std::span<const std::uint32_t> triangles, const Context& context = {});

/// The triangles of a welded mesh that join the one nearest to `point` without crossing a bend of `creaseAngle`
/// degrees.
std::vector<std::uint32_t> areaWithinCreases(const TriangleMesh& mesh, const Vec3& point, double creaseAngle,
                                             const Context& context = {});

/// With the material on the other side.
Sheet flipped(Sheet sheet);

/// The weights of the triangle's point that is nearest to `point`.
Vec3 nearestWeights(const std::array<Vec3, 3>& corners, const Vec3& point);

/// Where a run of triangles that touch each other starts, and the run's bounds. `starts` has one more entry.
struct TriangleRuns {
    std::vector<std::uint32_t> starts;
    std::vector<Box3> boxes;
};
TriangleRuns runsOf(std::span<const TriangleMesh::Triangle> triangles, std::span<const Vec3> vertices);

/// Finds the nearest points of a mesh, which must outlive it.
class NearestPlaces {
public:
    explicit NearestPlaces(const TriangleMesh& mesh, const Context& context = {});

    struct Found {
        SheetPlace place;
        Vec3 point;
    };
    std::optional<Found> within(const Vec3& point, double reach) const;

private:
    const TriangleMesh& mesh_;
    TriangleRuns runs_;
    BoxTree tree_;
};

}  // namespace burin
