#pragma once
#include "core/region/region.h"

namespace burin::test {

struct OffsetTrial {
    std::string family;
    Region region;
    double distance = 0;
};

/// The families take turns. Many choose a distance at which the offset is exactly degenerate.
OffsetTrial randomTrial(unsigned seed);

}  // namespace burin::test
