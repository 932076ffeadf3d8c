// A job's further set-ups: the directions other than upright from which its operations work.
#pragma once
#include <optional>

#include "core/document/job.h"
#include "core/machine/kinematics.h"

namespace burin {

Machine machineOf(const Job& job);

/// How far from +Z the job's machine can work, in degrees. By re-clamping, a 3-axis machine can from anywhere.
double maxTiltOf(const Job& job);

/// From the machine's coordinates to work coordinates, where the part is turned by hand for an entry of `job.setups`.
Eigen::Matrix3d clampingFor(const Parameters& setup);

/// Appends a set-up under the lowest free number, and returns that number.
int addSetup(Job& job, const Vec3& direction);

/// Whether any operation names no set-up.
bool worksUpright(const Job& job);

/// The one number of a set-up in the tree, the program and the sheet: 1 for the upright one, when `setup` is null.
/// It is a further set-up's own, unless that would make two first ones.
int shownNumberOf(const Job& job, const Parameters* setup);

/// Such as "Set-up 2 (flipped about X)".
std::string titleOfSetup(const Job& job, const Parameters* setup);

/// Appends a set-up whose own number is the one that is shown, and returns that. Clamped anew, it gets an origin that
/// can be touched off, and the next work offset.
int addNumberedSetup(Job& job, const Vec3& direction);

/// The entry of `job.setups` that an operation works in; null when it works upright. Throws InputError when the job
/// lacks it.
const Parameters* setupOf(const Job& job, const Operation& operation);

/// Enabled operations that follow each other in one set-up.
struct Stage {
    std::size_t begin = 0, end = 0;  ///< Among the job's operations; disabled ones may lie between.
    const Parameters* setup = nullptr;
    Vec3 angles = Vec3::Zero();                            ///< Of the axes A, B and C.
    Eigen::Matrix3d toPart = Eigen::Matrix3d::Identity();  ///< From the machine's coordinates to work coordinates.

    /// Of its program, in the machine's coordinates, once the work is held. Toolpaths are not shifted by it.
    Vec3 origin = Vec3::Zero();

    Transform toMachine() const { return Transform(Eigen::Matrix3d(toPart.transpose())); }
};

/// At least one, and together they span all operations. Throws InputError for a set-up that the machine cannot take.
std::vector<Stage> stagesOf(const Job& job);

/// The one of `stages` that the operation belongs to.
const Stage& stageWith(std::span<const Stage> stages, std::size_t operation);

}  // namespace burin
