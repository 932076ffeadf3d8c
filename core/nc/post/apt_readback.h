// The check that APT data holds what it was written from.
#pragma once
#include "core/nc/post/apt_writer.h"

namespace burin {

/// Reads the text as another system's APT, and compares that with the blocks: each move's shape, end and feed, and the
/// cutter and spindle that it runs with. Throws InputError with the line and the cause.
void readAptBack(const std::string& text, std::span<const Block> blocks, const AptSettings& settings,
                 const Context& context = {});

}  // namespace burin
