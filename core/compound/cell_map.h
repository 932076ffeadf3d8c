// A surface seen from above: convex cells, each with a plane of its own. Where neighbours disagree there is a wall.
#pragma once
#include <unordered_map>

#include "core/base/context.h"
#include "core/compound/solid_shape.h"
#include "core/mesh/triangle_mesh.h"

namespace burin {

/// A function of the plan that is linear: a plane's height, or the distance from a line.
struct Linear {
    Vec2 slope = Vec2::Zero();
    double offset = 0;

    double operator()(const Vec2& at) const { return slope.dot(at) + offset; }
};

struct Cell {
    std::vector<std::uint32_t> ring;  ///< Anticlockwise. It may lack points that a neighbour has put on its sides.
    Linear height;
};

/// Cells share their points by number, so whatever rounding does to a cut, it cannot open a crack.
class CellMap {
public:
    /// Points nearer than this to a line count as on it.
    static constexpr double kOnLine = 1e-6;
    static constexpr std::size_t kMostPoints = 2'000'000;

    /// Two cells for each four points. Throws InputError when the grid folds over.
    explicit CellMap(const PointGrid& grid);

    /// Raises the cells to the top of the polyhedron, or sinks them to its underside.
    void apply(const std::vector<SolidFace>& faces, bool removed, const Context& context);

    /// The closed solid: the cells, the walls between them, and a flat bottom `thickness` below the lowest point.
    TriangleMesh solid(double thickness, const Context& context) &&;

    static std::uint64_t keyOf(std::uint32_t from, std::uint32_t to) { return std::uint64_t(from) << 32 | to; }

private:
    class Overlay;
    class Builder;

    /// Adds to the ring the points that neighbours have put on its sides.
    void complete(Cell& cell) const;
    std::uint32_t divide(std::uint32_t a, std::uint32_t b, double share);
    /// `cell` keeps what is on the positive side of `line`; the rest is returned. It must have points on both sides.
    Cell split(Cell& cell, const Linear& line);

    std::vector<Vec2> points_;
    std::vector<Cell> cells_;
    std::unordered_map<std::uint64_t, std::uint32_t> dividers_;  ///< By side, lower number first.
};

}  // namespace burin
