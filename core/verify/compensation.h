// The path of a cutter that the control shifts by its radius.
#pragma once
#include <map>

#include "core/contact/tool.h"
#include "core/toolpath/program.h"

namespace burin {

struct CompensatedProgram {
    Program program;                   ///< Without its text.
    std::vector<std::size_t> origins;  ///< For each block, the index of the one that it comes from.
};

/// As LinuxCNC moves under G41 and G42: round an outer corner by an arc, and up to the crossing at an inner one.
/// Throws InputError with the line where the control would stop, since the cutter does not fit.
CompensatedProgram compensated(const Program& program, const std::map<int, Tool>& tools);

}  // namespace burin
