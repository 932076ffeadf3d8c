// Where a ball's centre may be, and how the tool may lean about it.
#pragma once
#include "core/strategy/multiaxis/table_angles.h"
#include "core/strategy/strategy.h"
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
    double turningHeight = 0;                 ///< With the tip that high, the table is free to turn.
    double topFeed = 5000, rotaryRate = 60;   ///< In mm/min, and degrees a second.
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
    /// Whether the whole move is clear, within the path's tolerance.
    bool isClear(const AxisPositions& from, const AxisPositions& to) const;

private:
    const Machining& machining_;
    const FiveAxisSetting& setting_;
    double ball_;
    Obstacles part_;
    std::optional<Obstacles> fixtures_;
    TableAngles table_;
    Assembly bodies_;
    std::vector<SweptTool> sweeps_;
};

}  // namespace burin
