#include "core/strategy/finishing/stock_faces.h"

#include <algorithm>

namespace burin {
namespace {

/// A facet that spans more of the stock's circle than this, in degrees, is a flat that was meant.
constexpr double kWidestFacet = 15.1;

/// For an upright facet with its corners on the wall of round stock, how far inside that wall its middle lies.
double gapBehindFacet(const Stock& stock, const std::array<Vec3, 3>& corners, double tolerance) {
    const Vec2 centre = xy(stock.box.center());
    double nearest = kInfinity;
    for (std::size_t i = 0; i < 3; ++i) {
        if (std::abs((xy(corners[i]) - centre).norm() - stock.radius()) > tolerance) return 0;
        nearest = std::min(nearest, (xy(corners[i] + corners[(i + 1) % 3]) / 2 - centre).norm());
    }
    const bool fine = nearest >= stock.radius() * std::cos(radians(kWidestFacet / 2)) - tolerance;
    return fine ? std::max(0.0, stock.radius() - nearest) : 0;
}

}  // namespace

StockFaces::StockFaces(const Stock& stock, const TriangleMesh& part, double tolerance)
    : stock_{stock.box, stock.round}, tolerance_(tolerance) {
    for (std::size_t i = 0; stock.round && i < part.triangles.size(); ++i)
        facetGap_ = std::max(facetGap_, gapBehindFacet(stock, part.corners(i), tolerance));
    // The stock is convex, so a triangle whose middle is on its surface lies there altogether.
    for (std::size_t i = 0; areAll_ && i < part.triangles.size(); ++i) {
        const std::array<Vec3, 3> corners = part.corners(i);
        areAll_ = holds((corners[0] + corners[1] + corners[2]) / 3);
    }
}

bool StockFaces::holds(const Vec3& point) const {
    const Box3& box = stock_.box;
    return (point - box.min()).cwiseMin(box.max() - point).minCoeff() <= tolerance_ ||
           (stock_.round && stock_.radius() - facetGap_ - xy(point - box.center()).norm() <= tolerance_);
}

bool StockFaces::cutsAt(const Profile& cutter, const Vec3& tip) const {
    if (areAll_) return true;
    const double outside =
        stock_.round ? xy(tip - stock_.box.center()).norm() - stock_.radius() + facetGap_ : stock_.distanceTo(xy(tip));
    const double distance = outside > 0 ? outside + tolerance_ : 0;
    return distance < cutter.radius && tip.z() + cutter.rise(distance) < stock_.box.max().z() - tolerance_;
}

Wanted whereStockIs(const Machining& machining, const TriangleMesh& part) {
    if (machining.stock == nullptr) return {};
    const StockFaces faces(machining.stock->stock(), part, machining.tolerance);
    const Profile cutter = assemblyOf(machining.tool)[0];
    return {[faces, cutter](const Vec3& tip) { return faces.cutsAt(cutter, tip); }, cutter.radius / 3, cutter.radius};
}

}  // namespace burin
