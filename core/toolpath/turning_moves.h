// Toolpaths on which the rotary axes turn.
#pragma once
#include "core/machine/linkage.h"
#include "core/toolpath/move.h"

namespace burin {

struct TurningMachine {
    Linkage linkage;                         ///< With the tool's length. Where the control holds the tip,
    bool tipControl = false;                 ///< this is set, and the linkage tells only how far the axes must go.
    double turningHeight = 0;                ///< With the tip that high in table axes, all is free to turn.
    double topFeed = 5000, rotaryRate = 60;  ///< In mm/min, and degrees a second.

    /// How the tool moves between two blocks' ends.
    Linkage interpolation() const { return tipControl ? Linkage{.tipControl = true} : linkage; }
};

/// Builds such a path from positions in table axes. It starts level, over the work origin at the turning height.
class TurningMoves {
public:
    explicit TurningMoves(const TurningMachine& machine);

    const AxisPositions& position() const { return at_; }

    /// A rapid becomes a fast feed move unless the tool stays upright, since only then is its way known.
    void add(const AxisPositions& to, MoveKind kind, double feed);
    /// Backs out to the turning height, and goes over the target at its angles.
    void riseAndTurnTo(const AxisPositions& target);
    /// Goes back to the start, if it has left it.
    Toolpath finish();

private:
    TurningMachine machine_;
    Toolpath path_;
    AxisPositions at_;
};

/// Slows the feeds, which are the tip's on the part, where the machine's axes could not keep up.
void holdToRates(Toolpath& path, const TurningMachine& machine);

/// An upright path of a set-up at these angles as one that turns there and back, for a head that no control makes up
/// for. Arcs and hole cycles become straight moves. Throws InputError for tapping and for wear compensation.
Toolpath asTurningPath(const Toolpath& path, const Vec3& angles, const TurningMachine& machine, double deviation);

}  // namespace burin
