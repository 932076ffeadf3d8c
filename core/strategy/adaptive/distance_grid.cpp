#include "core/strategy/adaptive/distance_grid.h"

#include <algorithm>

namespace burin {

DistanceGrid::DistanceGrid(const Box2& area, double cell, double initial)
    : origin_(area.min()),
      cell_(cell),
      perCell_(1 / cell),
      columns_(int(area.sizes().x() / cell) + 2),
      rows_(int(area.sizes().y() / cell) + 2),
      values_(std::size_t(columns_) * rows_, float(initial)) {}

void DistanceGrid::lower(const Vec2& from, const Vec2& to, double reach, double offset) {
    using Lanes = Eigen::Array<float, 8, 1>;
    const Eigen::Array2i low =
        ((from.cwiseMin(to) - origin_).array() * perCell_ - reach * perCell_).ceil().max(0).cast<int>();
    const Eigen::Array2i high = ((from.cwiseMax(to) - origin_).array() * perCell_ + reach * perCell_)
                                    .floor()
                                    .cast<int>()
                                    .min(Eigen::Array2i(columns_ - 1, rows_ - 1));
    const Eigen::Vector2f way = (to - from).cast<float>();
    const float perLength = 1 / std::max(way.squaredNorm(), 1e-12F);
    const Lanes steps = Lanes::LinSpaced(0, 7) * float(cell_);
    for (int y = low.y(); y <= high.y(); ++y) {
        for (int x = low.x(); x <= high.x(); x += 8) {
            const int first = std::min(x, columns_ - 8);
            const Eigen::Vector2f start = (placeOf(first, y) - from).cast<float>();
            const Lanes across = steps + start.x();
            const Lanes share = ((across * way.x() + start.y() * way.y()) * perLength).max(0).min(1);
            Eigen::Map<Lanes> nodes(&node(first, y));
            nodes = nodes.min(((across - share * way.x()).square() + (start.y() - share * way.y()).square()).sqrt() +
                              float(offset));
        }
    }
}

double DistanceGrid::withRidgesAt(const Vec2& place) const {
    const double x = std::clamp((place.x() - origin_.x()) * perCell_, 1.0, columns_ - 2.001);
    const double y = std::clamp((place.y() - origin_.y()) * perCell_, 1.0, rows_ - 2.001);
    const int column = int(x), row = int(y);
    const auto u = float(x - column), v = float(y - row);
    // Between the middle two of four nodes, the slopes from both sides meet in a ridge, if there is one.
    const auto between = [](float before, float first, float second, float after, float share) {
        return std::max(first + (second - first) * share,
                        std::min(first + (first - before) * share, second + (second - after) * (1 - share)));
    };
    const auto inRow = [&](int offset) {
        const float* const nodes = &values_[std::size_t(row + offset) * columns_ + column - 1];
        return between(nodes[0], nodes[1], nodes[2], nodes[3], u);
    };
    return between(inRow(-1), inRow(0), inRow(1), inRow(2), v);
}

void DistanceGrid::spread() {
    const auto straight = float(cell_), slanted = float(cell_ * std::numbers::sqrt2);
    for (const int way : {1, -1}) {
        for (int y = way > 0 ? 1 : rows_ - 2; y >= 0 && y < rows_; y += way) {
            for (int x = way > 0 ? 1 : columns_ - 2; x > 0 && x < columns_ - 1; x += way)
                node(x, y) = std::min({node(x, y), std::min(node(x - way, y), node(x, y - way)) + straight,
                                       std::min(node(x - 1, y - way), node(x + 1, y - way)) + slanted});
        }
    }
}

void DistanceGrid::negateOutside(std::span<const Polyline2> loops) {
    std::vector<std::vector<double>> crossings(rows_);
    for (const Polyline2& loop : loops) {
        for (std::size_t i = 0; i < loop.size(); ++i) {
            const Vec2 a = (loop[i] - origin_) * perCell_, b = (loop[(i + 1) % loop.size()] - origin_) * perCell_;
            for (int y = std::max(0, int(std::ceil(std::min(a.y(), b.y())))); y < rows_ && y < std::max(a.y(), b.y());
                 ++y)
                crossings[y].push_back(a.x() + (b.x() - a.x()) * (y - a.y()) / (b.y() - a.y()));
        }
    }
    for (int y = 0; y < rows_; ++y) {
        std::ranges::sort(crossings[y]);
        std::size_t passed = 0;
        for (int x = 0; x < columns_; ++x) {
            while (passed < crossings[y].size() && crossings[y][passed] < x) ++passed;
            if (passed % 2 == 0) node(x, y) = -node(x, y);
        }
    }
}

}  // namespace burin
