// Stock as three families of rays, along X, Y and Z, through one grid of nodes.
#pragma once
#include <memory>
#include <optional>
#include <span>

#include "core/base/context.h"
#include "core/mesh/triangle_mesh.h"
#include "core/stock/stock.h"
#include "core/stock/stock_model.h"

namespace burin {

/// A stretch to take out of a ray of a sheet.
struct RayCut {
    int ray = 0;
    float from = 0, to = 0;
};

/// Each ray holds the places where it enters and leaves material, so walls and undercuts lie where they truly are.
/// Rays come in sheets, which copies share until one of them cuts: a copy is cheap. Places along a ray, and nodes, are
/// measured from the box's lowest corner.
class DexelStock final : public StockModel {
public:
    static constexpr double kMostRays = 20e6;

    /// The nodes are at most `cell` apart. Throws InputError for an empty stock, or more than `kMostRays`.
    DexelStock(const Stock& stock, double cell);

    /// What is left of `stock` when it has been roughed along each of `axes` to within `skin` of the part. None of its
    /// faces counts as cut.
    static DexelStock roughed(const Stock& stock, double cell, const TriangleMesh& part, double skin,
                              std::span<const Vec3> axes, const Context& context = {});

    const Stock& blank() const override { return blank_; }
    double resolution() const override { return pitch_.maxCoeff(); }
    using StockModel::cut;
    void cut(const Profile& cutter, const Vec3& axis, std::span<const Stroke> strokes, const Context& context) override;

    const Vec3& origin() const { return blank_.box.min(); }
    const Vec3& pitch() const { return pitch_; }
    int count(int axis) const { return counts_[axis]; }
    float node(int axis, int index) const { return float((index + 0.5) * pitch_[axis]); }
    /// How many nodes along the axis lie before `place`.
    int nodesBefore(int axis, float place) const;

    /// For the rays along `axis`: the axis that numbers their sheets, and the one that numbers the rays of a sheet.
    static constexpr int sheetAxis(int axis) { return axis == 1 ? 0 : 1; }
    static constexpr int rayAxis(int axis) { return axis == 2 ? 0 : 2; }

    /// Entries and exits by turns, ascending. Empty outside the grid.
    std::span<const float> ends(int axis, int sheet, int ray) const;

    /// In the part's coordinates.
    Vec3 pointOn(int axis, int sheet, int ray, double place) const;

    /// `cuts` are sorted by ray, then by place. Different sheets may be cut by different threads.
    void remove(int axis, int sheet, std::span<const RayCut> cuts);

    double volume() const override;
    /// As if nothing were shared.
    std::size_t bytes() const;

    /// Judged on the nearest ray along Z.
    bool contains(const Vec3& point) const override;
    /// The nearest place where one of the three rays nearest to `point` meets the surface.
    std::optional<Vec3> surfaceNear(const Vec3& point) const;
    /// Whether a point of the surface lies on a face that the stock began with, which no cutter has made.
    bool isUncut(const Vec3& point) const;
    /// The tool axes that it has been cut along, a degree apart at least.
    std::span<const Vec3> cutAxes() const { return cutAxes_; }

private:
    struct Sheet {
        std::vector<std::uint32_t> starts{0};  ///< Of each ray in `ends`, and one more.
        std::vector<float> ends;
    };

    std::shared_ptr<const Sheet> blankSheet(int axis, int sheet) const;

    Stock blank_;
    Vec3 pitch_;
    std::array<int, 3> counts_{};
    std::array<std::vector<std::shared_ptr<const Sheet>>, 3> sheets_;
    std::shared_ptr<const DexelStock> roughed_;  ///< As it began, unless that was the blank.
    std::vector<Vec3> cutAxes_;
};

/// The surface as a closed, welded mesh whose vertices are ends of rays. A sharp edge is bevelled within one cell.
/// Throws InputError when it would have more than 20 million triangles.
TriangleMesh meshOf(const DexelStock& stock, const Context& context = {});

}  // namespace burin
