// Builds a toolpath on which the table turns.
#pragma once
#include "core/strategy/multiaxis/ball_space.h"

namespace burin {

/// In degrees for each millimetre of the tip's way. More than this makes the table whip round a tool that stands still.
inline constexpr double kMostTurning = 14;

/// Appends the poses after `from` by which the ball gets to `to`: close enough for its centre to keep within the
/// tolerance, and pushed out of the part where it must be. False, with `poses` as they were, when that is blocked.
bool followBall(const BallSpace& space, const BallPose& from, const BallPose& to, std::vector<BallPose>& poses);

/// Between passes the tool backs out along its axis as little as it can, and at most to the turning height.
class TurningPath {
public:
    explicit TurningPath(const BallSpace& space) : space_(space), moves_(space.setting().motion) {}

    /// Where C is endless, the pass may be cut whole turns away from how it is given.
    void cut(std::vector<BallPose> pass);
    /// Its feeds are not yet held to the machine's rates.
    Toolpath finish() { return moves_.finish(); }

private:
    std::optional<BallPose> wayOutFrom(const BallPose& pose) const;
    bool addWaysOut(std::vector<BallPose>& pass) const;
    double feedInAir() const;
    bool hopTo(const BallPose& target, double lift);
    void comeDownTo(const AxisPositions& target);

    const BallSpace& space_;
    TurningMoves moves_;
    std::optional<BallPose> last_;
};

}  // namespace burin
