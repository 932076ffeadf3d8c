#pragma once
#include "core/planner/steps.h"

namespace burin {

/// Whether balls would finish most of the part, and in a patchwork of set-ups, where the job, its machine and its post
/// allow five axes at once.
bool suitsFiveAxes(const Job& job, const Steps& steps);

/// A tool that may lean reaches more by that than by its length, so the plan gives none more than it cuts well with.
void shortenForLeaning(std::vector<KitTool>& kit);

/// Each ball gets one step with five axes at once in place of its finishing, after all the other steps.
void finishWithFiveAxes(Steps& steps);

}  // namespace burin
