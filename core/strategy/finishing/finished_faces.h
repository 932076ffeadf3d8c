#pragma once

#include <unordered_map>

#include "core/contact/profile.h"
#include "core/toolpath/move.h"

namespace burin {

/// Which places of the part earlier paths have finished. A stock's cells are too coarse to tell that of a wall, so this
/// asks the moves themselves. Any thread may ask.
class FinishedFaces {
public:
    /// The path's feed moves finish what they come within `slack` of. `toPath` takes a place to its coordinates.
    void add(const Toolpath& path, const Profile& cutter, double slack,
             const Eigen::Matrix3d& toPath = Eigen::Matrix3d::Identity());

    bool empty() const { return paths_.empty(); }
    /// For a point of the part and its outward normal.
    bool holds(const Vec3& point, const Vec3& normal) const;

private:
    struct Cuts {
        Profile cutter;
        double slack;
        Eigen::Matrix3d toPath;
        std::vector<std::array<Vec3, 2>> strokes;
        std::unordered_map<std::int64_t, std::vector<std::uint32_t>> cells;  ///< The strokes that may touch each.

        std::int64_t cellOf(const Vec2& at) const;
        void add(const Vec3& from, const Vec3& to);
        bool sweeps(const Vec3& at) const;
    };

    std::vector<Cuts> paths_;
};

}  // namespace burin
