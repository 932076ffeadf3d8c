#pragma once

#include "core/strategy/strategy.h"

namespace burin {

/// A warning for each piece of `pocket` that stays when the tool's axis has been all over `visited`: its place, its
/// size and the cutter that would reach it. The fillet that a round cutter leaves in a corner of 40 degrees or more is
/// no such piece. The largest come first, and when there are many the last warning counts the rest.
std::vector<std::string> leftoverWarnings(const Machining& machining, const Region& pocket, const Region& visited,
                                          const Context& context = {});

}  // namespace burin
