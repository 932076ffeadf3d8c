// The positions of a table's two axes that five-axis planning chooses among.
#pragma once
#include "core/base/context.h"
#include "core/machine/kinematics.h"
#include "core/visibility/spherical_map.h"

namespace burin {

/// A grid of tilts by turns. Both solutions for a direction are on it, where the machine has both.
class TableAngles {
public:
    static constexpr double kTiltStep = 6, kTurnStep = 9;

    /// Where the limits allow only one tilt, the grid is one row.
    TableAngles(Machine machine, const RotaryLimits& limits);

    int rows() const { return rows_; }
    int columns() const { return columns_; }
    /// C has no limits, so the last column lies beside the first.
    bool wraps() const { return wraps_; }
    /// Of each position, row by row.
    std::span<const Vec3> directions() const { return directions_; }

    /// A tilt and a turn in degrees.
    Vec2 at(int position) const {
        const int row = position / columns_;
        return first_ + Vec2(kTiltStep * row, kTurnStep * (position % columns_));
    }
    /// As A, B and C.
    Vec3 rotaryOf(const Vec2& angles) const {
        return machine_ == Machine::Xyzac ? Vec3(angles.x(), 0, angles.y()) : Vec3(0, angles.x(), angles.y());
    }
    /// Where C wraps, the same position with C as near as can be to `near`.
    Vec2 unwound(const Vec2& angles, const Vec2& near) const {
        return {angles.x(), wraps_ ? near.y() + std::remainder(angles.y() - near.y(), 360) : angles.y()};
    }

    /// Whether the positions of the grid on all sides of the angles are among `positions`.
    bool liesAmong(const Vec2& angles, const BitSet& positions) const;
    /// The angles within the limits at which the tool points exactly so, if those lie within a step of `near`.
    std::optional<Vec2> anglesNear(const Vec3& direction, const Vec2& near) const;

private:
    Machine machine_;
    RotaryLimits limits_;
    bool wraps_;
    Vec2 first_;
    int rows_, columns_;
    std::vector<Vec3> directions_;
};

/// What one place of a pass allows and prefers.
struct AxisChoices {
    BitSet free;  ///< Of the grid's positions.
    Vec3 normal = Vec3::UnitZ();
    std::optional<Vec3> wanted;
};

struct ChosenAxis {
    int position = 0;
    bool jumps = false;  ///< The table cannot turn to it in the cut, so the tool must leave and come back.
};

/// The shortest way through the free positions, costed by the table's motion. Each place must have one.
std::vector<ChosenAxis> chooseAxes(const TableAngles& table, std::span<const AxisChoices> places, const Vec2& before,
                                   const Context& context);

}  // namespace burin
