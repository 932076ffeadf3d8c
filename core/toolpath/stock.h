#pragma once
#include "core/base/vec.h"

namespace burin {

/// The material before any cut: a box, or the upright cylinder that fits in it.
struct Stock {
    Box3 box;
    bool round = false;
};

}  // namespace burin
