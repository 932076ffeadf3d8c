// The part and its stock as they lie on the machine.
#pragma once
#include <memory>
#include <optional>

#include "core/base/context.h"
#include "core/base/units.h"
#include "core/document/job.h"
#include "core/mesh/surface.h"
#include "core/stock/stock.h"

namespace burin {

class HeightTree;
struct MeshFile;

/// The job's part in work coordinates: mm, Z toward the spindle. Immutable, and safe to share between threads.
struct Workpiece {
    std::shared_ptr<const TriangleMesh> source;    ///< The chosen bodies, as in the file.
    Transform placement = Transform::Identity();   ///< From the file's coordinates to work coordinates.
    std::shared_ptr<const Surface> surface;        ///< Null when the job has no part file.
    std::shared_ptr<const HeightTree> tree;        ///< Over the same triangles.
    std::optional<LengthUnit> suggestedUnit;       ///< Set when the part's size makes the job's unit unlikely.
    std::vector<std::string> warnings;             ///< About the file, the mesh and the unit.
    std::vector<std::string> sourceWarnings;       ///< Those about the file.
    std::string sourceKey, placementKey;           ///< The inputs that it was made from.
    std::shared_ptr<const MeshFile> file, chosen;  ///< All its bodies, and those of `source`. See part_file.h.
    LengthUnit unit = LengthUnit::Millimetre;      ///< Of `source`.
};

/// The shortest turn that takes `up` to +Z, exact for the axes, and then `turn` degrees about Z.
Eigen::Matrix3d uprighting(const Vec3& up, double turn);

/// Reads and places the part. What `previous` has that still holds is shared with it, not made again.
Workpiece loadWorkpiece(const Job& job, const Context& context = {}, const Workpiece* previous = nullptr);

/// Whether `loadWorkpiece` would give the same again. Cheap.
bool isCurrent(const Workpiece& workpiece, const Job& job);

/// The job's shape and margins of stock round `mesh`, whose bounds are `part`.
Stock stockAround(const Job& job, const TriangleMesh& mesh, const Box3& part);

}  // namespace burin
