#pragma once
#include <optional>

#include "core/compound/compound_surface.h"

namespace burin {

/// Bicubic patches without twist through a grid of points. The curves through the rows and the columns are natural
/// splines. `u` counts along a row and `v` across the rows; both are whole at the grid's points.
class FergusonSurface {
public:
    struct Point {
        Vec3 position, alongU, alongV;
    };

    /// `grid` must be valid.
    explicit FergusonSurface(const PointGrid& grid);

    Point at(const Vec2& uv) const;

    /// The parameters of the point over `place`, searched from `guess` first; nothing outside the border.
    std::optional<Vec2> over(const Vec2& place, const Vec2& guess) const;

    /// Points on the surface, so close that two triangles to each cell stay within `tolerance` of it.
    /// Throws InputError when that takes more than `limit` points.
    PointGrid tessellate(double tolerance, std::size_t limit) const;

private:
    std::optional<Vec2> solve(const Vec2& place, Vec2 uv) const;
    std::array<std::array<Vec3, 4>, 4> bezierNet(int column, int row) const;

    PointGrid points_, alongU_, alongV_;
    int columns_, rows_;  ///< Of patches.
};

}  // namespace burin
