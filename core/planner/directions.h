// From which sides a plan works.
#pragma once
#include "core/document/workpiece.h"
#include "core/visibility/cone.h"

namespace burin {

/// The axis of the part's file from which most of its shaped faces are seen, with the part lying low. The job's own
/// `up` stays unless another is clearly better.
Vec3 bestUp(const Job& job, const Workpiece& workpiece, const Context& context = {});

/// The directions that are worth a set-up of their own after the upright one, within the machine's limits, and no more
/// than the job's plan allows.
std::vector<Vec3> furtherDirections(const Job& job, const Workpiece& workpiece, const Tool& tool,
                                    const Context& context = {});

}  // namespace burin
