// Set operations on regions. Arcs come back as chords within `tolerance`, and points lie on a grid of 1e-7 mm.
#pragma once
#include <span>
#include <vector>

#include "core/region/region.h"

namespace burin {

Region unite(const Region& a, const Region& b, double tolerance = 0.001);
Region unite(std::span<const Region> regions, double tolerance = 0.001);
Region subtract(const Region& a, const Region& b, double tolerance = 0.001);
Region intersect(const Region& a, const Region& b, double tolerance = 0.001);

/// Which windings of a point count as inside.
enum class FillRule { EvenOdd, NonZero, Positive };

/// The region that closed polylines fill, however they cross.
Region fillLoops(std::span<const Polyline2> loops, FillRule rule);

enum class KeepSide { Inside, Outside };

/// The stretches of an open polyline on one side of the region's border, in the polyline's order and direction.
/// What runs along the border, within `tolerance`, counts as inside.
std::vector<Polyline2> clipPolyline(const Polyline2& path, const Region& region, KeepSide keep,
                                    double tolerance = 1e-6);

}  // namespace burin
