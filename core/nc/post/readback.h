// The check that a post has written what it was given.
#pragma once
#include "core/nc/post/post.h"
#include "core/toolpath/program.h"

namespace burin {

/// Reads the text as its control would, and compares that with the sections: each move's shape, end and feed, and the
/// tool, speed, coolant, unit, work offset, smoothing, clamps and tilt that it runs with. Between sections only rapids
/// at a safe height may stand. Throws InputError with the post, the line and the cause.
///
/// A block comes back with the kind of its move, its section as its operation, and the angles that it runs at.
Program readBack(PostedText posted, std::span<const PostSection> sections, const PostSettings& settings,
                 const Context& context = {});

}  // namespace burin
