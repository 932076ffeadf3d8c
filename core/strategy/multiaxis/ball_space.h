// Where a ball's centre may be, and how the tool may lean about it.
#pragma once
#include "core/stock/stock_lattice.h"
#include "core/strategy/multiaxis/axis_aim.h"
#include "core/strategy/multiaxis/table_angles.h"
#include "core/strategy/strategy.h"
#include "core/toolpath/turning_moves.h"
#include "core/visibility/cone.h"
#include "core/visibility/swept_tool.h"

namespace burin {

/// What five-axis work is given besides a `Machining`, of which it takes the tool, the limits and the feeds.
struct FiveAxisSetting {
    const TriangleMesh* part = nullptr;
    bool closed = false;  ///< The part has an inside.
    TriangleMesh fixtures;
    double fixtureClearance = 0;
    Machine machine = Machine::Xyzac;
    RotaryLimits limits;
    std::function<bool(const Vec3&)> allows;  ///< Whether the tool may point that way; any way when empty.
    TurningMachine motion;
    AxisAim aim;
    const StockLattice* stock = nullptr;  ///< As it stands before the operation.
};

/// The ball's centre on the part, with the table at a tilt and a turn.
struct BallPose {
    Vec3 centre = Vec3::Zero();
    Vec2 angles = Vec2::Zero();
};

/// Any thread may ask. The arguments must outlive it.
class BallSpace {
public:
    /// Throws InputError for a tool without a ball.
    BallSpace(const Machining& machining, const FiveAxisSetting& setting, const Context& context);

    const Machining& machining() const { return machining_; }
    const FiveAxisSetting& setting() const { return setting_; }
    const Obstacles& part() const { return part_; }
    const TableAngles& table() const { return table_; }
    /// The ball's, with the stock to leave.
    double radius() const { return ball_ + machining_.allowance; }

    /// Near `centre`, where the ball is out of the part; with `touching`, where it rests on it.
    std::optional<Vec3> settled(Vec3 centre, bool touching) const;
    /// The free ones among `directions`, with some room to move on.
    AxisChoices choicesAt(const Vec3& centre, std::span<const Vec3> directions) const;

    AxisPositions axesAt(const BallPose& pose) const;
    ToolMotion motionOf(const AxisPositions& from, const AxisPositions& to) const { return {from, to, interpolation_}; }
    /// Whether the whole move is clear, within the path's tolerance. The cutter may meet stock.
    bool isClear(const AxisPositions& from, const AxisPositions& to) const;
    /// Whether the cutter meets no stock on the move, beyond the skin on the part.
    bool isInAir(const AxisPositions& from, const AxisPositions& to) const;
    /// Stock may stand this thick anywhere on the part.
    double skin() const { return skin_; }

private:
    /// Something to keep off, and the tool as it must do so.
    struct Hindrance {
        const Obstacles* obstacles;
        RestingTool tool;
    };

    void keepOffPart();
    void keepOffFixtures(const Context& context);
    void keepOffStock(const Context& context);
    std::vector<AxialCylinder> sleevesRound(const Assembly& bodies, double margin) const;
    Assembly bodiesBesideStock() const;

    const Machining& machining_;
    const FiveAxisSetting& setting_;
    double ball_, skin_;
    Linkage interpolation_;
    Obstacles part_;
    std::optional<Obstacles> fixtures_, lumps_;
    TableAngles table_;
    Assembly bodies_;
    std::vector<Hindrance> hindrances_;
    std::vector<SweptTool> sweeps_;
    std::optional<SweptTool> cutterInLumps_;
};

}  // namespace burin
