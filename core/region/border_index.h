#pragma once
#include <memory>

#include "core/region/region.h"

namespace burin {

/// A region prepared for many queries, each of logarithmic cost. Arcs are exact. Any thread may call.
class BorderIndex {
public:
    explicit BorderIndex(const Region& region);

    /// The distance to the nearest loop, infinite for an empty region.
    double distance(const Vec2& point) const;

    /// Whether some loop comes nearer than `reach` to the point. Quicker than `distance`.
    bool within(const Vec2& point, double reach) const;

    bool contains(const Vec2& point) const;

private:
    struct Prepared;
    std::shared_ptr<const Prepared> prepared_;
};

}  // namespace burin
