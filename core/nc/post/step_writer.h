#pragma once

#include "core/nc/post/nc_writer.h"

namespace burin {

/// The post's section for a cycle; none when it is written as plain moves.
std::optional<PostEvent> cannedEventOf(const HoleCycle& cycle, const PostDescription& post);

/// Writes the steps of one tool. Like holes that follow each other share a canned cycle. Throws InputError for a step
/// that the post cannot write.
void writeSteps(const Toolpath& path, const PostDescription& post, NcWriter& out, const Context& context);

}  // namespace burin
