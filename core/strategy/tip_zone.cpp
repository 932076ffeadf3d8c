#include "core/strategy/tip_zone.h"

#include <algorithm>

namespace burin {

TipZone::TipZone(std::span<const Vec3> tips, double margin) : margin_(margin), side_(margin), cells_(1) {
    constexpr int kRim = 3;
    constexpr double kMostCellsAlong = 700;
    if (tips.empty()) return;
    Box2 bounds;
    for (const Vec3& tip : tips) bounds.extend(xy(tip));
    side_ = std::max(margin, bounds.sizes().maxCoeff() / kMostCellsAlong);
    origin_ = bounds.min().array() - (kRim + 0.5) * side_;
    columns_ = int(bounds.sizes().x() / side_) + 2 * kRim + 2;
    rows_ = int(bounds.sizes().y() / side_) + 2 * kRim + 2;
    cells_.resize(std::size_t(columns_) * rows_);

    std::vector<Cell> own(cells_.size());
    for (const Vec3& tip : tips) {
        Cell& cell = own[std::size_t(&cellAt(xy(tip)) - cells_.data())];
        cell = {std::min(cell.low, tip.z()), std::max(cell.high, tip.z()), true};
    }
    for (std::ptrdiff_t i = 0; i < std::ssize(own); ++i) {
        if (!own[i].borders) continue;
        for (int y = -2; y <= 2; ++y) {
            for (int x = -2; x <= 2; ++x) {
                Cell& cell = cells_[i + std::ptrdiff_t(y) * columns_ + x];
                cell.borders = true;
                if (std::abs(x) == 2 || std::abs(y) == 2) continue;
                cell.low = std::min(cell.low, own[i].low - margin);
                cell.high = std::max(cell.high, own[i].high + margin);
            }
        }
    }
}

const TipZone::Cell& TipZone::cellAt(const Vec2& at) const {
    const Vec2 place = ((at - origin_) / side_).cwiseMax(0.0).cwiseMin(Vec2(columns_ - 1, rows_ - 1));
    return cells_[std::size_t(place.y()) * columns_ + std::size_t(place.x())];
}

bool TipZone::holds(const Vec3& at) const {
    const Cell& cell = cellAt(xy(at));
    return cell.low <= at.z() && at.z() <= cell.high;
}

bool TipZone::borders(const Vec2& at) const { return cellAt(at).borders; }

std::vector<std::pair<Vec2, Vec2>> spansIn(const TipZone* zone, const Vec2& from, const Vec2& to) {
    if (zone == nullptr) return {{from, to}};
    const int count = int(2 * (to - from).norm() / zone->margin()) + 1;
    const auto at = [&](int i) -> Vec2 {
        return i >= count ? to : from + (to - from) * (double(std::max(i, 0)) / count);
    };
    std::vector<std::pair<Vec2, Vec2>> spans;
    for (int i = 0; i <= count; ++i) {
        if (!zone->isUnder(at(i))) continue;
        const Vec2 begin = at(i - 1);
        while (i < count && (zone->isUnder(at(i)) || zone->isUnder(at(i + 1)))) ++i;
        spans.emplace_back(begin, at(i));
    }
    return spans;
}

}  // namespace burin
