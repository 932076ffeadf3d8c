#pragma once
#include "core/nc/read/gcode_reader.h"
#include "core/verify/verify.h"

namespace burin {

struct Repair {
    ProgramReading reading;     ///< Of the new text.
    Verdict inspection;         ///< Of that reading. Unless it is safe, the text is of no use.
    Verdict before;             ///< Of the old text.
    std::size_t stretches = 0;  ///< How many were replaced.
};

/// Lifts the tool over whatever its faulty moves hit, and leaves every other line as it is. A feed move keeps its way
/// in plan, and rides on the part where it was too low. A rapid goes up, across and down, and feeds down into stock.
/// What cannot be mended stays a finding: drilling cycles, tilted axes, unknown places, and cuts too deep for the tool.
/// `options` are those that `reading` was read with.
Repair repair(ProgramReading reading, const VerifyScene& scene, const GcodeOptions& options = {},
              const Context& context = {});

}  // namespace burin
