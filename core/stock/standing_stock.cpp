#include "core/stock/standing_stock.h"

#include <utility>
#include "core/base/error.h"
#include "core/stock/turned_field.h"

namespace burin {

void StandingStock::beginSetup(const Eigen::Matrix3d& toPart, const Context& context) {
    if (!fields_.empty())
        facing_.emplace_back(std::make_shared<StockField>(std::move(fields_.begin()->second)), toPart_);
    if (cubes_ || !keepsVertical(toPart)) {
        if (!cubes_) cubes_.emplace(blank_);
        for (const auto& [field, fieldToPart] : std::exchange(facing_, {}))
            cubes_->remove(*field, fieldToPart, context);
        atStart_ = cubes_->seenFrom(toPart, context);
    } else if (!facing_.empty() || !toPart.isIdentity(0)) {
        if (facing_.empty())
            facing_.emplace_back(std::make_shared<StockField>(blank_, kInfinity), Eigen::Matrix3d::Identity());
        const auto& [field, fieldToPart] = facing_.back();
        atStart_ = seenFrom(field, fieldToPart.transpose() * toPart);
        facingSkin_ = 0;
        for (const auto& each : facing_) facingSkin_ += 1.5 * each.first->cell();
    }
    toPart_ = toPart;
    fields_.clear();
    cutInSetup_ = false;
}

void StandingStock::serve(std::span<const double> radii) {
    std::map<double, StockField> kept;
    for (const double radius : radii) {
        const double cell = StockField::cellFor(atStart_, radius);
        if (kept.contains(cell) || kept.insert(fields_.extract(cell)).inserted) continue;
        ensure(!cutInSetup_, "a field is asked for before the first cut");
        kept.try_emplace(cell, atStart_, radius);
    }
    fields_ = std::move(kept);
}

void StandingStock::cutUpright(const Profile& cutter, const Toolpath& path, const Context& context) {
    cutInSetup_ = true;
    for (auto& [cell, field] : fields_) field.cut(cutter, path, context);
}

void StandingStock::adopt(StockField field) {
    cutInSetup_ = true;
    fields_.clear();
    fields_.try_emplace(field.cell(), std::move(field));
}

double StandingStock::resolution() const {
    return fields_.empty() ? StockField::cellFor(atStart_, kInfinity) : fields_.begin()->first;
}

bool StandingStock::contains(const Vec3& point) const {
    if (!blank_.box.contains(point) || blank_.distanceTo(xy(point)) > 0) return false;
    if (cubes_ && !cubes_->contains(point)) return false;
    if (!fields_.empty()) return fields_.begin()->second.contains(toPart_.transpose() * point);
    return facing_.empty() || facing_.back().first->contains(facing_.back().second.transpose() * point);
}

double StandingStock::volume() const {
    constexpr double kSamples = 4e6;
    const Box3& box = blank_.box;
    const Eigen::Array3i counts = (box.sizes().array() / std::cbrt(box.volume() / kSamples)).ceil().cast<int>();
    const Eigen::Array3d pitch = box.sizes().array() / counts.cast<double>();
    std::size_t inside = 0;
    for (int z = 0; z < counts.z(); ++z)
        for (int y = 0; y < counts.y(); ++y)
            for (int x = 0; x < counts.x(); ++x)
                inside += contains(box.min().array() + (Eigen::Array3d(x, y, z) + 0.5) * pitch) ? 1 : 0;
    return double(inside) * pitch.prod();
}

void StandingStock::cut(const Profile& cutter, const Vec3& axis, std::span<const Stroke> strokes,
                        const Context& context) {
    if (!axis.isApprox(toPart_.col(2), 1e-9)) beginSetup(frameAbout(axis), context);
    if (fields_.empty()) serve({&cutter.radius, 1});
    std::vector<Stroke> upright;
    upright.reserve(strokes.size());
    for (const auto& [from, to] : strokes) upright.push_back({toPart_.transpose() * from, toPart_.transpose() * to});
    cutInSetup_ = true;
    for (auto& [cell, field] : fields_) field.cut(cutter, Vec3::UnitZ(), upright, context);
}

}  // namespace burin
