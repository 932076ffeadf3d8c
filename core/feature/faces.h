// The faces of a part by the kind of cut that finishes them, for a tool that comes from one direction.
#pragma once

#include <span>
#include "core/mesh/surface.h"

namespace burin {

enum class FaceKind : std::uint8_t { Sculptured, Floor, Wall, Chamfer };

/// Connected triangles of one kind. Heights are along the tool's direction.
struct Face {
    FaceKind kind = FaceKind::Floor;
    std::vector<std::uint32_t> triangles;
    double area = 0, low = kInfinity, high = -kInfinity;
    double slope = 0;  ///< From level, in degrees.
};

/// The level floors that face `up`, the upright walls, and the narrow bands of one slope that break a wall's edge.
/// Every other triangle is sculptured.
std::vector<Face> findFaces(const Surface& surface, const Vec3& up = Vec3::UnitZ(), const Context& context = {});

/// For each of the surface's triangles.
std::vector<FaceKind> kindsOfTriangles(const Surface& surface, std::span<const Face> faces);

TriangleMesh meshOfTriangles(const Surface& surface, std::span<const std::uint32_t> triangles);

/// An outer edge between a floor and the wall under it, with the floor on its left.
struct SharpEdge {
    Vec3 from, to;
};

/// For a tool that comes from +Z.
std::vector<SharpEdge> sharpEdges(const Surface& surface, const Context& context = {});

}  // namespace burin
