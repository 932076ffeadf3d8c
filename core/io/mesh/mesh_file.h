#pragma once
#include <filesystem>
#include <string>
#include <vector>

#include <optional>
#include "core/base/context.h"
#include "core/base/units.h"
#include "core/io/cad/cad_face.h"
#include "core/mesh/triangle_mesh.h"

namespace burin {

inline constexpr std::size_t kMaxTriangles = 100'000'000;
inline constexpr std::size_t kMaxPolygonCorners = 20'000;
inline constexpr double kMaxCoordinate = 1e9;
inline constexpr std::size_t kMaxBodies = 100'000;

/// The share of a job's tolerance by which the triangles of a STEP or IGES part may stray from its true faces.
inline constexpr double kCadShareOfTolerance = 0.25;

/// A solid or a surface of an assembly, as a run of the mesh's triangles.
struct MeshBody {
    std::string name;
    std::size_t firstTriangle = 0, endTriangle = 0;
    double deviation = 0;               ///< STEP and IGES: the most that its triangles were found to stray, in mm.
    std::vector<std::string> warnings;  ///< Those of the file's that are about this body.
};

struct MeshFile {
    TriangleMesh mesh;                             ///< As in the file: not welded, and with at least one triangle.
    std::vector<std::string> warnings;             ///< One sentence a finding, for the user.
    std::vector<MeshBody> bodies;                  ///< Of STEP, IGES and 3MF; else none.
    bool statesUnit = false;                       ///< As those three do. The mesh is then in millimetres.
    std::vector<CadFace> cadFaces;                 ///< Of STEP and IGES; else none.
    std::vector<std::uint32_t> cadFaceOfTriangle;  ///< Indices of those. A face's triangles follow each other.
};

struct MeshOptions {
    double deviation = 0.01 * kCadShareOfTolerance;  ///< How far triangles may stray from a CAD face, in mm.
    std::optional<LengthUnit> stepUnit;              ///< In place of the one that a STEP file states.
};

/// Reads STEP, IGES, 3MF, STL, OBJ, PLY, OFF or a compound surface, whole or not at all: only a CAD face may be
/// missing, and then a warning says so. Throws InputError with the file, the place and the cause.
MeshFile readMesh(const std::filesystem::path& path, const Context& context = {}, const MeshOptions& options = {});

/// As `readMesh`, from the file's bytes. `path` gives the format and the name in messages.
MeshFile parseMesh(std::string bytes, const std::filesystem::path& path, const Context& context = {},
                   const MeshOptions& options = {});

/// Whether the extension is that of STEP or IGES, whose mesh depends on the options.
bool isCadFile(const std::filesystem::path& path);

bool isStepFile(const std::filesystem::path& path);

/// Whether the extension is that of a format that `readMesh` takes, a compound surface aside.
bool isMeshFile(const std::filesystem::path& path);

/// Writes binary STL, atomically. When it is cancelled, `path` stays as it was.
void writeStl(const TriangleMesh& mesh, const std::filesystem::path& path, const Context& context = {});

}  // namespace burin
