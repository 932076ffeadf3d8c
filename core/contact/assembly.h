#pragma once
#include <vector>

#include "core/contact/profile.h"
#include "core/contact/tool.h"

namespace burin {

/// A tool as the bodies that can touch something while it is upright: the cutter, then what does not cut, from the
/// lowest up. Each body rises without end, and so stands in for whatever above it is no wider.
using Assembly = std::vector<Profile>;

/// The cutter, a shoulder and a shank that are wider than all below them, the holder's face, and each step or taper by
/// which the holder widens. What does not cut is a cylinder, or a cone with a flat end.
Assembly assemblyOf(const Tool& tool);

/// The assembly that a path is planned with: the cutter grown by `allowance`, and what does not cut by `allowance`
/// or `clearance`, whichever is more.
Assembly planningAssembly(const Tool& tool, double allowance, double clearance);

/// What does not cut, for a tool that may lean: those of `assemblyOf`, and before them a lollipop's neck.
Assembly bodiesAboveCutter(const Tool& tool);

Assembly grown(Assembly assembly, double layer);

/// Cylinders that enclose all but the cutter, for queries that take no cones. A taper becomes eight steps.
Assembly cylindersAboveCutter(const Assembly& assembly);

/// The distance between passes that leaves ridges of height `scallop` on a plane of any slope. A sharp flat cutter has
/// no such distance, and gets a tenth of its diameter. A flat end helps only on a level plane, so it does not count.
double stepoverFor(const Tool& tool, double scallop);

}  // namespace burin
