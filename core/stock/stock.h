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
    /// For stock that has been cut from the other side: how low it reaches at a place.
    std::function<double(const Vec2&)> underside;

    /// Of the cylinder, when it is round.
    double radius() const { return xy(box.sizes()).minCoeff() / 2; }

    /// How far outside the stock's outline a place is; 0 inside it.
    double distanceTo(const Vec2& at) const {
        return round ? std::max(0.0, (at - xy(box.center())).norm() - radius()) : xy(box).exteriorDistance(at);
    }
};

}  // namespace burin
