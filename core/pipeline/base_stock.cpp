#include "core/pipeline/base_stock.h"

#include <utility>
#include <vector>

#include "core/contact/probe.h"

namespace burin {
namespace {

using CellMask = Eigen::Array<bool, Eigen::Dynamic, Eigen::Dynamic>;

/// The cells that the part leaves free, and that can be reached from the border. Holes in the part cannot.
CellMask cellsOutside(const HeightTree& part, const Box2& area, const Eigen::Array2i& counts, const Context& context) {
    const Eigen::Array2d cell = area.sizes().array() / counts.cast<double>();
    const double radius = cell.matrix().norm() / 2;
    Probe probe(part, {{.radius = radius, .flat = radius}});
    const double below = part.bounds().min().z() - 1;
    CellMask asked = CellMask::Constant(counts.x(), counts.y(), false), outside = asked;
    std::vector<Eigen::Array2i> waiting;
    for (int x = 0; x < counts.x(); ++x) waiting.insert(waiting.end(), {{x, 0}, {x, counts.y() - 1}});
    for (int y = 0; y < counts.y(); ++y) waiting.insert(waiting.end(), {{0, y}, {counts.x() - 1, y}});
    while (!waiting.empty()) {
        const Eigen::Array2i at = waiting.back();
        waiting.pop_back();
        if ((at < 0).any() || (at >= counts).any() || std::exchange(asked(at.x(), at.y()), true)) continue;
        context.checkpoint();
        if (probe.hits(withZ(area.min().array() + (at.cast<double>() + 0.5) * cell, below))) continue;
        outside(at.x(), at.y()) = true;
        waiting.insert(waiting.end(),
                       {{at.x() - 1, at.y()}, {at.x() + 1, at.y()}, {at.x(), at.y() - 1}, {at.x(), at.y() + 1}});
    }
    return outside;
}

}  // namespace

TriangleMesh baseAround(const HeightTree* part, const Box3& box, const Context& context) {
    constexpr double kCell = 0.4, kMostCells = 600;  // The tool's clearance covers what the cells leave open.
    TriangleMesh mesh;
    if (part == nullptr) {
        addBox(mesh, box);
        return mesh;
    }
    const Eigen::Array2i counts = (xy(box.sizes()).array() / kCell).ceil().max(1).min(kMostCells).cast<int>();
    const CellMask outside = cellsOutside(*part, xy(box), counts, context);
    const auto cornerAt = [&](int x, int y) -> Vec2 {
        return xy(box.min()).array() + xy(box.sizes()).array() * Eigen::Array2d(x, y) / counts.cast<double>();
    };
    for (int y = 0, endY = 0; y < counts.y(); y = endY) {
        for (endY = y + 1; endY < counts.y() && (outside.col(endY) == outside.col(y)).all();) ++endY;
        for (int x = 0, endX = 0; x < counts.x(); x = endX) {
            for (endX = x + 1; endX < counts.x() && outside(endX, y) == outside(x, y);) ++endX;
            if (outside(x, y))
                addBox(mesh, Box3(withZ(cornerAt(x, y), box.min().z()), withZ(cornerAt(endX, endY), box.max().z())));
        }
    }
    return mesh;
}

}  // namespace burin
