#pragma once
#include <string>

#include "core/base/context.h"
#include "core/toolpath/program.h"

namespace burin {

/// The motion of a three-axis program in the G-code that Burin's posts write. Anything else is refused, as is whatever
/// LinuxCNC or Grbl would stop at: an InputError names the line. Feed moves come out as cuts, in operation 0.
Program readGcode(std::string text, const Context& context = {});

struct GcodeOptions {
    /// Whether the words A, B and C are read; else they are refused. The axes start at zero. Turning them while the
    /// tool is at home gives no block: the next block starts from the new angles.
    bool rotary = false;
};

Program readGcode(std::string text, const GcodeOptions& options, const Context& context = {});

}  // namespace burin
