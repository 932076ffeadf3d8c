// Builds a toolpath on which the table turns.
#pragma once
#include "core/strategy/multiaxis/ball_space.h"

namespace burin {

/// Appends the poses after `from` by which the ball gets to `to`: close enough for its centre to keep within the
/// tolerance, and pushed out of the part where it must be. False, with `poses` as they were, when that is blocked.
bool followBall(const BallSpace& space, const BallPose& from, const BallPose& to, std::vector<BallPose>& poses);

/// Between passes the tool backs out along its axis as little as it can, and at most to the turning height.
class TurningPath {
public:
    explicit TurningPath(const BallSpace& space);

    /// Where C is endless, the pass may be cut whole turns away from how it is given.
    void cut(std::vector<BallPose> pass);
    Toolpath finish();

private:
    void add(const AxisPositions& to, MoveKind kind, double feed);
    bool hopTo(const BallPose& target, double lift);
    void riseAndTurnTo(const AxisPositions& target);
    void comeDownTo(const AxisPositions& target);

    const BallSpace& space_;
    Toolpath path_;
    AxisPositions at_;
    std::optional<BallPose> last_;
};

}  // namespace burin
