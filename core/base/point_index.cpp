#include "core/base/point_index.h"

#include <bit>
#include <numeric>

namespace burin {

PointIndex::PointIndex(const std::vector<Vec3>& points, double reach, const Context& context)
    : reach_(reach), starts_(std::bit_ceil(points.size() + 8) + 1) {
    entries_.reserve(points.size());
    for (const Vec3& point : points) {
        if (entries_.size() % 4096 == 0) context.checkpoint();
        entries_.push_back({point, 0});  // Only to take the page faults between checkpoints.
        ++starts_[bucketOf(cellOf(point))];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (auto i = std::uint32_t(points.size()); i-- > 0;) {
        if (i % 4096 == 0) context.checkpoint();
        entries_[--starts_[bucketOf(cellOf(points[i]))]] = {points[i], i};
    }
}

}  // namespace burin
