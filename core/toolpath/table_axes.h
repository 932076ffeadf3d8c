// Blocks from a real machine's axes into table axes, in which everything is proven.
#pragma once
#include "core/toolpath/program.h"

namespace burin {

/// Appends the block, which is in the axes of `linkage`. An arc that is turned out of its plane becomes chords.
void appendInTableAxes(const Block& block, const Linkage& linkage, std::vector<Block>& blocks);

/// The way of a tool that stands out so far on one of the program's blocks: one motion, or an arc's chords.
std::vector<ToolMotion> motionsOf(const Program& program, std::size_t index, double stickout, double deviation);

}  // namespace burin
