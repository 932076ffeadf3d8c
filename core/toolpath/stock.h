#pragma once
#include <functional>

#include "core/base/vec.h"

namespace burin {

/// The material before any cut: a box, or the upright cylinder that fits in it.
struct Stock {
    Box3 box;
    bool round = false;
    /// For stock that is turned or already cut: how high it stands over a place, or minus infinity where there is none.
    std::function<double(const Vec2&)> top;
};

}  // namespace burin
