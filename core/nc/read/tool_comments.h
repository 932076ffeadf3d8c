// The tools that a program's comments describe.
#pragma once
#include <span>

#include "core/nc/read/program_reading.h"

namespace burin {

/// From words such as `1/2 FLAT ENDMILL`, `6mm Ball End` or `#30 DRILL`. A bare number has `unit` millimetres.
std::optional<Tool> toolInWords(std::string_view words, double unit);

/// Adds to the reading's cutters those of Fusion's list, which gives their sizes exactly, and as guesses those of
/// other comments that bear a tool's number or come just before its first move.
void noteCutters(std::span<const std::string_view> lines, ProgramReading& reading);

}  // namespace burin
