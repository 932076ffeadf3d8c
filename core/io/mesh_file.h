#pragma once
#include <filesystem>
#include <string>
#include <vector>

#include "core/base/context.h"
#include "core/mesh/triangle_mesh.h"

namespace burin {

inline constexpr std::size_t kMaxTriangles = 100'000'000;
inline constexpr std::size_t kMaxPolygonCorners = 20'000;
inline constexpr double kMaxCoordinate = 1e9;

struct MeshFile {
    TriangleMesh mesh;                  ///< As in the file: not welded, and with at least one triangle.
    std::vector<std::string> warnings;  ///< One sentence a finding, for the user.
};

/// Reads STL, OBJ, PLY, OFF or a compound surface, whole or not at all.
/// Throws InputError with the file, the place and the cause.
MeshFile readMesh(const std::filesystem::path& path, const Context& context = {});

/// As `readMesh`, from the file's bytes. `path` gives the format and the name in messages.
MeshFile parseMesh(std::string bytes, const std::filesystem::path& path, const Context& context = {});

/// Writes binary STL, atomically.
void writeStl(const TriangleMesh& mesh, const std::filesystem::path& path);

}  // namespace burin
