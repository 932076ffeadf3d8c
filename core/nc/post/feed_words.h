// Changing the F words of a program's text, and nothing else.
#pragma once

#include "core/base/context.h"
#include "core/nc/read/program_reading.h"

namespace burin {

/// `feeds` are in mm/min, by the line's number. Every other line keeps its feed, and is given it again where needed.
/// Throws InputError for a language other than ISO code.
std::string textWithFeeds(const ProgramReading& reading, const std::map<int, double>& feeds,
                          const Context& context = {});

}  // namespace burin
