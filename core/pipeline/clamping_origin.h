// Where X0 Y0 Z0 is set when the part is clamped anew.
#pragma once

#include "core/document/setups.h"
#include "core/document/workpiece.h"
#include "core/verify/scene.h"

namespace burin {

/// In the coordinates in which the stage is upright, and in which `held` has the work's box between the jaws.
/// Zero for the first set-up, and on a tilting table. Throws InputError for an origin at a jaw that is not there.
Vec3 originOf(const Job& job, const Workpiece& workpiece, const Stage& stage, const Holding& held);

/// For the operator, such as "on the parallels, at the rear jaw and the part's left end". Empty when it is the job's.
std::string originWordsOf(const Job& job, const Stage& stage);

int workOffsetOf(const Job& job, const Stage& stage);

}  // namespace burin
