#pragma once
#include <map>
#include <memory>
#include <optional>

#include "core/stock/stock_cubes.h"
#include "core/stock/stock_field.h"

namespace burin {

/// The stock of a whole job, as each cut leaves it for the next. Within a set-up it is a height field in the machine's
/// coordinates. While all set-ups are upright or upside down, that field is turned over; after any other, what earlier
/// ones took is remembered as cubes. Either errs toward more stock by `skin`. As a StockModel it is in work
/// coordinates, and a cut along another axis begins a set-up.
class StandingStock final : public StockModel {
public:
    explicit StandingStock(Stock blank) : blank_(std::move(blank)), atStart_(blank_) {}

    /// `toPart` turns the new set-up's coordinates into work coordinates.
    void beginSetup(const Eigen::Matrix3d& toPart, const Context& context = {});

    /// As the set-up began, in its coordinates.
    const Stock& atStart() const { return atStart_; }

    /// 0 while the set-up began with the whole blank, upright.
    double skin() const { return cubes_ ? cubes_->skin() : facingSkin_; }

    /// Keeps the field in just the cell sizes that suit cutters of these radii. A fine one would slow a large cutter's
    /// work, and a coarse one hide stock from a small cutter. After the set-up's first cut, sizes can only be given up.
    void serve(std::span<const double> radii);

    /// In the set-up's coordinates, for a radius that is served.
    const StockField& field(double radius) const { return fields_.at(StockField::cellFor(atStart_, radius)); }

    const StockField& finest() const { return fields_.begin()->second; }

    /// Cuts an upright tool's path, given in the set-up's coordinates.
    void cutUpright(const Profile& cutter, const Toolpath& path, const Context& context);

    /// Takes `field`, which began as `atStart`, for what stands now.
    void adopt(StockField field);

    const Stock& blank() const override { return blank_; }
    double resolution() const override;
    bool contains(const Vec3& point) const override;
    double volume() const override;
    using StockModel::cut;
    void cut(const Profile& cutter, const Vec3& axis, std::span<const Stroke> strokes, const Context& context) override;

private:
    Stock blank_, atStart_;
    Eigen::Matrix3d toPart_ = Eigen::Matrix3d::Identity();
    std::map<double, StockField> fields_;  ///< By their cells, so the finest comes first.
    bool cutInSetup_ = false;
    std::optional<StockCubes> cubes_;
    /// What the set-ups so far have left, and their `toPart`, until cubes take their place.
    std::vector<std::pair<std::shared_ptr<const StockField>, Eigen::Matrix3d>> facing_;
    double facingSkin_ = 0;
};

}  // namespace burin
