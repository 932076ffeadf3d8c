// Common tool holders, as the outlines that `setHolderOutline` reads.
#pragma once

#include <string>

namespace burin {

/// The smallest ER collet chuck that takes the shank: its nut, and the body behind it.
std::string colletChuckFor(double shank);

/// The shrink-fit chuck of DIN 69882-8 for the shank, up to 32 mm.
std::string shrinkChuckFor(double shank);

}  // namespace burin
