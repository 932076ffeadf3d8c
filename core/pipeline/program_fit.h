// Finding how a part must lie for another system's program to machine it.
#pragma once
#include "core/document/workpiece.h"
#include "core/nc/read/program_reading.h"

namespace burin {

/// In the terms of a job's set-up.
struct ProgramFit {
    Vec3 up = Vec3::UnitZ();
    double turn = 0;
    Vec3 origin = Vec3::Zero();
    double touching = 0, gouging = 0;  ///< The shares of the sampled cuts that lie on the part, and in it.
};

/// Tries the 24 square ways up, with the origin where it is, at the part's corners, sides, centre and holes, and where
/// the program's own holes or extent put it. The best has the most cuts on the part and the fewest in it. Only upright
/// cuts count, with the tools of `sceneFor`; throws InputError when there are none, or when none touches the part
/// anywhere.
ProgramFit fitOf(const Job& job, const Workpiece& workpiece, const ProgramReading& reading, int standIn,
                 const Context& context = {});

Job withFit(Job job, const ProgramFit& fit);

/// The job must have an imported operation.
ProgramFit fitOfImported(const Job& job, const Workpiece& workpiece, const Context& context = {});

/// Such as "64% of the sampled cuts lie on the part, and none cuts into it."
std::string describe(const ProgramFit& fit);

}  // namespace burin
