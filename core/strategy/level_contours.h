// Cutter-location contours: where the tool, at one height, just touches the part or anything above it.
#pragma once
#include <span>

#include "core/contact/probe.h"
#include "core/strategy/tip_zone.h"
#include "core/toolpath/move.h"

namespace burin {

/// For each of `levels`, closed passes (the last point repeats the first) with the part on their left.
///
/// No move cuts deeper than `tolerance`, which is proven by sweeps. A pass stays at its level, except that it climbs
/// over a neck or a crest too thin to go round. A gap that lets the tool pass by less than a fifth of its radius, with
/// no slope leading into it, may be missed, unless it leaves a radius of `leastRoom`. With a `zone`, whose margin must
/// be at least `HeightGrid::zoneMargin`, only the stretches inside it are given.
std::vector<std::vector<Pass>> levelContours(const Probe& probe, std::span<const double> levels, double tolerance,
                                             const Context& context = {}, const TipZone* zone = nullptr,
                                             double leastRoom = kInfinity);

/// How far above a floor a level must lie for the floor not to count as a wall.
constexpr double floorLift(double tolerance) { return tolerance / 2; }

}  // namespace burin
