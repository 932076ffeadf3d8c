// A quick look at an operation's path, while its settings are being changed.
#pragma once
#include "core/document/workpiece.h"
#include "core/toolpath/program.h"

namespace burin {

/// The operation's passes alone, on the part: coarse, upright in its set-up, and from uncut stock. They are proven
/// against nothing, and are never written. Throws InputError as computing it would.
std::vector<Block> draftOf(const Job& job, const Workpiece& workpiece, std::size_t operation,
                           const Context& context = {});

}  // namespace burin
