// Stock for tools that lean as they cut.
#pragma once
#include <array>
#include <cstdint>

#include "core/machine/linkage.h"
#include "core/mesh/triangle_mesh.h"
#include "core/stock/load.h"
#include "core/stock/stock_model.h"

namespace burin {

/// The stock as the points of a cubic lattice, a bit each. Bricks of 4 × 4 × 4 points are grouped likewise twice over,
/// so that a tool finds the few points near it at once.
class StockLattice final : public StockModel {
public:
    explicit StockLattice(const Stock& blank, double points = 16e6);

    const Stock& blank() const override { return blank_; }
    double resolution() const override { return side_; }
    bool contains(const Vec3& point) const override;
    double volume() const override;
    using StockModel::cut;
    /// By way of a height field, so give many strokes at once.
    void cut(const Profile& cutter, const Vec3& axis, std::span<const Stroke> strokes, const Context& context) override;
    /// A set-up's upright path, which `toPart` turns onto the stock, or one on which the axes turn.
    void cut(const Tool& tool, const Toolpath& path, const Eigen::Matrix3d& toPart, const Context& context);
    double collision(const Profile& body, const Pose& pose) const override;

    /// Contact that is shallower than this may go unseen by `collision` on a move.
    double skin() const { return 3 * side_; }

    /// How deep `body` gets into the stock anywhere on the move; 0 when that is within the lattice's own error.
    double collision(const Profile& body, const ToolMotion& motion, double from = 0, double to = 1) const;

    /// Takes what the cutter meets up to `flutes` above its tip, between two shares of a move. Gives no length or time.
    Bite bite(const Profile& cutter, double flutes, const ToolMotion& motion, double from, double to);

    /// Boxes that cover the stock's surface wherever `counts` holds for a corner of one.
    TriangleMesh lumpsWhere(const std::function<bool(const Vec3&)>& counts, const Context& context) const;

private:
    static constexpr int kLevels = 3;
    using Index = Eigen::Array3i;

    std::uint64_t& bitsAt(int level, const Index& node);
    std::uint64_t bitsAt(int level, const Index& node) const;
    Vec3 centreOf(int level, const Index& node) const;
    template <class Near, class Visit>
    void visitBricks(const Near& near, const Visit& visit) const;
    template <class Near, class Visit>
    void descend(int level, const Index& node, const Near& near, const Visit& visit) const;
    template <class Gone>
    void remove(const Index& brick, const Gone& gone);
    double depthOf(const Profile& body, const Pose& pose, double margin) const;

    Stock blank_;
    double side_;
    Index counts_;  ///< Of the largest groups.
    /// From the bricks up. A bit is set for each point that stands, or each member that holds any.
    std::array<std::vector<std::uint64_t>, kLevels> levels_;
};

}  // namespace burin
