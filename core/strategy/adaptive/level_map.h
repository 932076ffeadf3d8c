// One area of one level as adaptive clearing sees it: where the tool's axis may go, and what still stands.
#pragma once

#include "core/stock/stock_field.h"
#include "core/strategy/adaptive/distance_grid.h"

namespace burin {

struct LevelCut {
    double radius = 0;
    double width = 0;    ///< The most stock that the cutter may meet, measured across its way.
    double above = 0;    ///< Stock counts where it stands higher than this,
    double tooHigh = 0;  ///< and the cutter keeps off where it stands higher than this.
};

class LevelMap {
public:
    LevelMap(const Region& area, const StockField& stock, const LevelCut& cut);

    double radius() const { return cut_.radius; }
    double width() const { return cut_.width; }
    double cell() const { return room_.cell(); }
    /// Round the stock that the cutter could reach when the map was made. Empty when there was none.
    const Box2& workArea() const { return work_; }

    /// How far the axis may go from there in any direction; negative where it may not be.
    double roomAt(const Vec2& axis) const { return room_.at(axis); }
    bool hasStockAt(const Vec2& place) const { return fromCuts_.at(place) > cut_.radius; }
    /// The width of the stock in front of the cutter, as it moves along the unit vector. That is the area that it takes
    /// for each millimetre.
    double widthAt(const Vec2& axis, const Vec2& heading) const { return frontAt(axis, heading).whole; }
    struct Front {
        double whole = 0;
        double aside = 0;  ///< What lies further from the cutter's right than the widest cut.
    };
    Front frontAt(const Vec2& axis, const Vec2& heading) const;
    /// Whether no stock reaches further than `skin` into the cutter.
    bool isClear(const Vec2& axis, double skin) const;
    /// Places on the edge of the stock that the cutter can reach by more than `skin`.
    std::vector<Vec2> stockEdge(double skin) const;
    /// The unit vector out of the stock there.
    Vec2 outOfStock(const Vec2& place) const;

    /// A fin between two cuts may be thinner than a cell, and so unseen. This thickens any such, and says if there was
    /// one.
    bool revealFins();
    void cut(const Vec2& from, const Vec2& to) { fromCuts_.lower(from, to, cut_.radius + 2 * cell()); }

private:
    void readStock(const StockField& stock);
    void measureRoom(const Region& area);

    LevelCut cut_;
    DistanceGrid room_;
    DistanceGrid fromCuts_;  ///< To the path so far, so stock stands where it is more than the radius.
    Box2 work_;
};

}  // namespace burin
