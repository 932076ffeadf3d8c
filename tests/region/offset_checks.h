// Judges of an offset. Each returns what is wrong, or nothing.
#pragma once
#include "core/region/region.h"

namespace burin::test {

/// By the definition, to 1e-4 mm: all of the result's border is at the distance from the input's, on the right side,
/// and points just nearer and just further lie on the right sides of the result.
std::string breachOfDistance(const Region& region, double distance, const Region& result);

/// The result must lie between Clipper's offsets by 0.002 mm less and by 0.002 mm more.
std::string disagreementWithClipper(const Region& region, double distance, const Region& result);

}  // namespace burin::test
