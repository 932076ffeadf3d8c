#pragma once
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/base/vec.h"

namespace burin {

/// The sphere of directions, split into triangular cells of exactly equal area. Immutable.
class SphereGrid {
public:
    using Triple = std::array<std::uint32_t, 3>;

    static constexpr int kFewestCells = 8;
    static constexpr int kMostCells = 2000000;

    /// As near to `cells` as 8 n², 10 n² or 12 n² comes; 1,200, 5,000, 20,000 and 80,000 are met exactly.
    explicit SphereGrid(int cells);

    std::size_t size() const { return centres_.size(); }

    /// The direction that stands for each cell.
    std::span<const Vec3> centres() const { return centres_; }

    /// The cells' corners, and each cell's three, anticlockwise from outside.
    std::span<const Vec3> vertices() const { return vertices_; }
    const Triple& corners(std::size_t cell) const { return corners_[cell]; }

    /// The cell across the edge from each corner to the next.
    const Triple& neighbours(std::size_t cell) const { return neighbours_[cell]; }

    /// The cell that holds `direction`, which need not be of length 1.
    std::size_t cellAt(const Vec3& direction) const;

private:
    Vec3 directionAt(bool south, int sector, double ring, double along) const;
    std::uint32_t vertexAt(bool south, int sector, int ring, int along) const;
    std::uint32_t indexOf(bool south, int sector, int ring, int place) const;
    void addCell(bool south, int sector, int ring, int place);

    int sectors_ = 4, rings_ = 1;
    std::vector<Vec3> centres_, vertices_;
    std::vector<Triple> corners_, neighbours_;
};

}  // namespace burin
