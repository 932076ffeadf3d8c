#pragma once
#include <vector>

#include "core/contact/profile.h"
#include "core/contact/tool.h"

namespace burin {

/// A tool as the bodies that can touch something. The cutter comes first, and stands in for a shank no wider than it.
using Assembly = std::vector<Profile>;

/// The cutter, then a shank that is wider than it, then the holder.
Assembly assemblyOf(const Tool& tool);

/// The assembly that a path is planned with: the cutter grown by `allowance`, and what does not cut by `allowance`
/// or `clearance`, whichever is more.
Assembly planningAssembly(const Tool& tool, double allowance, double clearance);

Assembly grown(Assembly assembly, double layer);

/// The distance between passes that leaves ridges of height `scallop` on a plane of any slope. A sharp flat cutter has
/// no such distance, and gets a tenth of its diameter.
double stepoverFor(const Tool& tool, double scallop);

}  // namespace burin
