// Meshes made for tests of topology and slicing.
#pragma once
#include <functional>
#include <random>

#include "core/mesh/triangle_mesh.h"

namespace burin::test {

/// A closed box that faces outward.
TriangleMesh cuboid(const Vec3& low, const Vec3& high);

/// A sheet over the whole numbers from 0 to `cells`, facing up. `random` picks the diagonals.
TriangleMesh heightGrid(int cells, const std::function<double(int, int)>& height, std::mt19937& random);

/// A closed ring around Z whose tube, of radius 4, is roughened by up to `noise`.
TriangleMesh roughTorus(int segments, double noise, std::mt19937& random);

/// Unit cubes at random places of a grid, each with all its faces: full of non-manifold edges and vertices.
TriangleMesh randomCubes(int cells, std::mt19937& random);

/// Random triangles between a few points with whole coordinates: every fault at once.
TriangleMesh randomSoup(int triangles, std::mt19937& random);

TriangleMesh together(TriangleMesh mesh, const TriangleMesh& other);
TriangleMesh insideOut(TriangleMesh mesh);

/// `usual`, times the environment's BURIN_CAMPAIGN for a long run.
int campaignSize(int usual);

}  // namespace burin::test
