// Brings in OpenMesh: include it from source files only.
#pragma once
#include <OpenMesh/Core/Mesh/TriConnectivity.hh>

namespace burin {

/// An oriented manifold whose vertices and faces have the numbers of `Surface::mesh()`. A triangle that repeats
/// another, or has two corners in one vertex, takes no part: its face is marked deleted and has no halfedge.
struct Topology : OpenMesh::TriConnectivity {};

using OpenMesh::FaceHandle;
using OpenMesh::HalfedgeHandle;
using OpenMesh::VertexHandle;

}  // namespace burin
