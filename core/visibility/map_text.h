// A spherical map as a line of text, for a job's file.
#pragma once
#include <string>

#include "core/visibility/spherical_map.h"

namespace burin {

/// Runs of the cells of one fixed grid, such as "0-17 40-52"; empty for none.
std::string textOfMap(const SphereGrid& grid, const SphericalMap& map);

/// Throws InputError.
SphericalMap mapOfText(const SphereGrid& grid, std::string_view text);

/// The grid of that text. Jobs are saved with it, so it must never change.
const SphereGrid& storedGrid();

}  // namespace burin
