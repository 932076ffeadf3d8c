#pragma once

#include "core/mesh/triangle_mesh.h"
#include "core/strategy/strategy.h"

namespace burin {

/// Tells the passes that can meet stock from those that would only rub faces which the part has in common with it.
class StockFaces {
public:
    /// `part` is in the stock's coordinates. Stock no thicker than `tolerance` counts as none.
    StockFaces(const Stock& stock, const TriangleMesh& part, double tolerance);

    /// Whether the part is nothing but the stock. Finishing that can only be meant as a skim.
    bool areAll() const { return areAll_; }

    /// Whether a point of the part lies on the surface of the stock, or outside it.
    bool holds(const Vec3& point) const;

    /// Whether the cutter, with its tip there, reaches into the stock as it was before any cut. Always, for a skim.
    bool cutsAt(const Profile& cutter, const Vec3& tip) const;

private:
    Stock stock_;
    double tolerance_;
    double facetGap_ = 0;  ///< How far inside round stock the facets lie that stand for its own wall.
    bool areAll_ = true;
};

/// The places at which a finishing pass is wanted, given the stock's own faces.
Wanted whereStockIs(const Machining& machining, const TriangleMesh& part);

}  // namespace burin
