// What a post's last decimal and the control's rounding of corners take of a job's tolerance.
#pragma once
#include "core/nc/post/description.h"

namespace burin {

struct Precision {
    int decimals = 3;
    double step = 0.001;  ///< The last decimal, in mm.
    double rounding = 0;  ///< The furthest that it moves a point.
    double blending = 0;  ///< What the program lets the control stray; zero when the post does not say.
    double forPaths = 0;  ///< The tolerance to plan with: the job's, or less where the post takes over its share.
};

Precision precisionOf(const PostDescription& post, LengthUnit unit, double tolerance);

}  // namespace burin
