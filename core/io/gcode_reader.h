#pragma once
#include <string>

#include "core/base/context.h"
#include "core/toolpath/program.h"

namespace burin {

/// The motion of a three-axis program in the G-code that Burin's posts write. Anything else is refused, as is whatever
/// LinuxCNC or Grbl would stop at: an InputError names the line. Feed moves come out as cuts, in operation 0.
Program readGcode(std::string text, const Context& context = {});

}  // namespace burin
