#pragma once
#include <string>

#include "core/base/context.h"
#include "core/machine/table.h"
#include "core/nc/read/control_values.h"
#include "core/nc/read/program_reading.h"

namespace burin {

enum class NcLanguage { LinuxCnc, Grbl, Fanuc, Haas, Siemens, Klartext };

struct GcodeOptions {
    /// Whether the words A, B and C are read; else they are refused. The axes start at zero. Turning them while the
    /// tool is at home gives no block: the next block starts from the new angles.
    bool rotary = false;
    /// Whether G41 and G42 are known to shift the path by nothing, as with a wear register at zero.
    bool zeroCompensation = false;
    /// The control that will run the program. Without it, the worse reading is taken wherever controls differ.
    std::optional<NcLanguage> control;
    TableConventions table;
    ControlValues values;
    std::map<int, int> lengthOffsets;  ///< By T number, where the H number is another.
};

/// The motion of a program in the G-code that Burin's posts write. Anything else is refused, as is whatever LinuxCNC or
/// Grbl would stop at: an InputError names the line. Feed moves come out as cuts, in operation 0.
Program readGcode(std::string text, const Context& context = {});
Program readGcode(std::string text, const GcodeOptions& options, const Context& context = {});

/// The motion of ISO G-code as LinuxCNC, Fanuc, Haas and Grbl run it. What only the control knows is listed as
/// unchecked; any other code that could move the tool and is not understood is refused with its line. The machine's
/// home is taken to be above everything.
ProgramReading readAnyGcode(std::string text, const GcodeOptions& options = {}, const Context& context = {});

}  // namespace burin
