// What a workpiece knows of the file that it came from: bodies, CAD faces, the unit.
#pragma once
#include <span>

#include "core/document/workpiece.h"
#include "core/io/mesh/mesh_file.h"

namespace burin {

/// How far the triangles of a STEP or IGES part may stray from it, in the file's own size.
double meshDeviationOf(const Job& job);

/// A number for the CAD face of each triangle of `workpiece.surface`; none for a part that came as a mesh.
std::span<const std::uint32_t> cadFacesOf(const Workpiece& workpiece);

/// The CAD face of a triangle of `workpiece.surface`; null for a part that came as a mesh.
const CadFace* cadFaceAt(const Workpiece& workpiece, std::size_t triangle);

/// All the triangles of that face, ascending; none for a part that came as a mesh.
std::vector<std::uint32_t> cadFaceAround(const Workpiece& workpiece, std::size_t triangle);

/// The body's bounds in work coordinates. `body` is one of `workpiece.file->bodies`.
Box3 placedBounds(const Workpiece& workpiece, const MeshBody& body);

/// As `readMesh`, but the last few STEP and IGES files are remembered until they change: a clamp is asked for many
/// times in one job, and meshing takes seconds.
MeshFile readFixtureFile(const std::filesystem::path& path, const Context& context = {});

/// A further file that is drawn in the coordinates of the part's, such as a clamp, in work coordinates.
/// It has the part's unit, unless it states its own.
TriangleMesh meshBesidePart(const Workpiece& workpiece, const std::filesystem::path& path, const Context& context = {});

}  // namespace burin
