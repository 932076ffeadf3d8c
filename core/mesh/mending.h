// The steps from loose triangles to a Surface. Others use surface.h.
#pragma once
#include <span>

#include "core/mesh/surface.h"

namespace burin {

/// Side 3t + k runs from corner k of triangle t to the next corner.
using Side = std::uint32_t;

inline constexpr Side kOpenSide = 0xFFFFFFFF;    ///< In place of a twin: nothing lies beyond.
inline constexpr Side kUnusedSide = 0xFFFFFFFE;  ///< In place of a twin: the triangle is collapsed or repeated.

constexpr bool isSide(Side twin) { return twin < kUnusedSide; }
constexpr Side nextSide(Side side) { return side % 3 == 2 ? side - 2 : side + 1; }
constexpr Side previousSide(Side side) { return side % 3 == 0 ? side + 2 : side - 1; }
inline std::uint32_t startOf(const TriangleMesh& mesh, Side side) { return mesh.triangles[side / 3][side % 3]; }
inline std::uint32_t endOf(const TriangleMesh& mesh, Side side) { return startOf(mesh, nextSide(side)); }

/// Makes one vertex of all at the same place, and drops those that no triangle uses.
void mergeEqualVertices(TriangleMesh& mesh, const Context& context);

/// Merges the ends of open sides that are within `tolerance`. None moves further. Gives the number that moved.
std::size_t weldCracks(TriangleMesh& mesh, std::span<const Side> twins, double tolerance, const Context& context);

/// What to do at an edge of more than two triangles.
enum class Junctions { Pair, LeaveOpen };

/// For each side, the one that it is joined to. Twins may still run the same way. Sets the counts of edges.
std::vector<Side> pairSides(const TriangleMesh& mesh, Junctions junctions, SurfaceReport& report,
                            const Context& context);

/// Flips triangles until twins run against each other. Each shell keeps the winding of most of its area.
void unifyWinding(TriangleMesh& mesh, std::vector<Side>& twins, const Context& context);

/// Flips triangles as `unifyWinding` does, and whole shells so that the material lies behind every triangle.
void orientShells(TriangleMesh& mesh, std::vector<Side>& twins, SurfaceReport& report, const Context& context);

}  // namespace burin
