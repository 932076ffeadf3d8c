// Changing some moves of a program's text, and nothing else.
#pragma once
#include <span>

#include "core/base/context.h"
#include "core/nc/read/program_reading.h"

namespace burin {

/// Straight moves, at least one, that take the place of a block.
struct BlockPatch {
    std::size_t block = 0;
    Vec3 from = Vec3::Zero();  ///< Where the tool now is before them.
    std::vector<Move> moves;
};

/// The text with the patches made, in its own units, distance mode and line ends. The other words and the comments of a
/// patched line stay on it. The patches are in order, of plain blocks, and cover whole lines. A block that is not
/// patched must still start where it did; an arc that relied on the line before for its G2 or G3 is given it.
std::string patchedText(const ProgramReading& reading, std::span<const BlockPatch> patches,
                        const Context& context = {});

/// The text with these blocks' ends in place of those of the same indices, which must be restatable.
std::string restatedText(const ProgramReading& reading, const std::map<std::size_t, Block>& ends);

}  // namespace burin
