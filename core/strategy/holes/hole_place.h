#pragma once

#include <string>
#include <vector>

#include "core/base/vec.h"

namespace burin {

/// An upright round hole of the part.
struct HolePlace {
    Vec2 at = Vec2::Zero();
    double diameter = 0, top = 0, bottom = 0;
    double sinkDiameter = 0;
};

/// A short way through all of them, from the one nearest to `start`.
std::vector<HolePlace> inShortOrder(std::vector<HolePlace> holes, const Vec2& start);

/// A sentence about some holes, such as "2 holes are left out, since …; the first is at X10 Y5."
std::string aboutHoles(const std::vector<Vec2>& places, std::string_view what);

}  // namespace burin
