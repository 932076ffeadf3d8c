#pragma once
#include <string>
#include <vector>

#include "core/machine/linkage.h"
#include "core/toolpath/move.h"

namespace burin {

/// In place of the number of a length offset: the offset is the tool's own, or does not bear on the move.
inline constexpr int kOwnLength = -1;

/// In place of a shift's size: it is the cutter's radius, or it stands in a register that only the control knows.
inline constexpr float kShiftByRadius = 0, kShiftUnknown = -1;

/// One motion of an NC program, as a control would make it.
struct Block {
    Vec3 from = Vec3::Zero();
    Move move;
    int line = 0;       ///< In the program's text, from 1.
    int tool = 0;       ///< The number of the tool in the spindle.
    int operation = 0;  ///< The index in the job of the operation that it comes from.
    bool spindleOn = false;
    /// False for the moves that bring a tool in from wherever the machine stood. Only `move.to` is meaningful then,
    /// and of the first such move only its height.
    bool located = true;
    /// The rotary axes A, B and C at the block's start and end, in degrees. `from` and `move` stay as they are written.
    Vec3 rotaryFrom = Vec3::Zero(), rotaryTo = Vec3::Zero();
    float dwell = 0;  ///< The seconds for which the tool then waits.
    /// The tool comes down its own axis from far away, so a change of axis is made clear of the work.
    bool approach = false;
    float speed = 0;  ///< Of the spindle, in rev/min; 0 when the program gives none.
    /// How far the control may stray from the block to round corners. When negative, the program's.
    double blending = -1;
    float tolerance = 0;            ///< Its operation's own; 0 when it has none.
    int lengthOffset = kOwnLength;  ///< The number of the one in force; 0 for none.
    bool reversed = false;          ///< The spindle turns anticlockwise, and not in a tapping cycle.
    /// The control shifts the tool by its radius to the left (1) or the right (-1) of the block.
    std::int8_t side = 0;
    /// The control holds the tip on a straight line on the part. The coordinates are table axes all the same.
    bool tipControlled = false;
    /// The time that the program gives a feed move, where its length in table axes does not tell that; else 0.
    float seconds = 0;
    /// With a side: how far the control shifts the tool, or one of the two constants for that.
    float shift = kShiftByRadius;
};

/// A tool change that is made where a block has left the tool, rather than at the top of the travel.
struct ChangeInPlace {
    std::size_t block = 0;
    int line = 0;
    int tool = 0;         ///< The number of the one that comes in.
    bool byPost = false;  ///< In APT, where a post will still add the way to the changer.
};

/// An NC program, and the motion that reading its text gives.
struct Program {
    std::string text;
    std::vector<Block> blocks;
    double blending = 0;  ///< The most that it lets the control stray from the blocks to round corners.
    std::vector<ChangeInPlace> changes;
    bool offsetsLengths = false;    ///< It states a length offset somewhere, so it relies on them.
    bool mayNotCompensate = false;  ///< The control is not known, and some would not shift the blocks.
    Linkage linkage;                ///< How the machine moves between the blocks' ends, which are in table axes.
    /// The move that starts a shift ends square to the next one, as on all controls but LinuxCNC.
    bool entersSquare = false;
};

}  // namespace burin
