// How a part is held when it is turned over.
#pragma once

#include "core/planner/steps.h"

namespace burin {

struct SecondSide {
    /// Set for a part that no vice can grip: the tool's axis keeps inside it, and the stock round that stays.
    std::optional<Box2> frame;
    std::vector<Vec2> pins;  ///< On the line that the stock is turned about.
    std::vector<std::string> notes;
    double seat = 0;  ///< The height of the face that is on top once the stock is turned.
};

/// Takes out the fixtures that an earlier `holdSecondSide` gave.
void dropSecondSide(Job& job);

/// Where the plan turns the part over on three axes. A vice grips as deep as it must to bear on flat walls; a part
/// that has none gets tabs to a frame, if the stock has room for one.
SecondSide holdSecondSide(Job& job, const Workpiece& workpiece, std::span<const Vec3> directions,
                          std::vector<KitTool>& kit);

/// Keeps the steps inside the frame, lengthens their tools to clear it, and drills for the pins first.
void keepInFrame(const SecondSide& second, const Job& job, const Workpiece& workpiece, std::vector<KitTool>& kit,
                 Steps& steps);

/// For the job with its set-ups: puts the origin on a pin, and drops what a set-up that is not used would need.
void concludeSecondSide(const SecondSide& second, Job& job);

}  // namespace burin
