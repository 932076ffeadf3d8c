#pragma once
#include <cstdint>
#include <vector>

#include "core/base/context.h"
#include "core/base/vec.h"

namespace burin {

/// Points in space, for finding those within a fixed reach of a place. Any thread may ask.
class PointIndex {
public:
    PointIndex(const std::vector<Vec3>& points, double reach, const Context& context = {});

    /// Calls `visit(number)` for the points within reach of `at` until it returns true, and says whether it did.
    template <class Visit>
    bool search(const Vec3& at, Visit visit) const {
        const Cell low = cellOf(at.array() - reach_);
        for (int corner = 0; corner < 8; ++corner) {
            const std::size_t bucket = bucketOf(low + Cell(corner & 1, corner >> 1 & 1, corner >> 2));
            for (std::uint32_t i = starts_[bucket]; i < starts_[bucket + 1]; ++i)
                if ((entries_[i].point - at).squaredNorm() <= reach_ * reach_ && visit(entries_[i].number)) return true;
        }
        return false;
    }

    bool anyNear(const Vec3& at) const {
        return search(at, [](std::uint32_t) { return true; });
    }

private:
    using Cell = Eigen::Matrix<std::int64_t, 3, 1>;
    struct Entry {
        Vec3 point;
        std::uint32_t number;
    };

    Cell cellOf(const Vec3& at) const { return (at / (2 * reach_)).array().floor().cast<std::int64_t>(); }

    /// The lowest bits are the cell's parities, so the eight cells of one search never share a bucket.
    std::size_t bucketOf(const Cell& cell) const {
        const auto half = [&](int axis) { return std::uint64_t(cell[axis] >> 1); };
        const std::uint64_t block = half(0) + half(1) * 19349663 + half(2) * 83492791;
        return (block << 3 | (cell.x() & 1) | (cell.y() & 1) << 1 | (cell.z() & 1) << 2) & (starts_.size() - 2);
    }

    double reach_;
    std::vector<std::uint32_t> starts_;
    std::vector<Entry> entries_;
};

}  // namespace burin
