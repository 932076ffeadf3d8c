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

/// Takes the tool clear of whatever its faulty moves hit, and leaves every other line as it is. A feed move is pushed
/// off a wall, and rides on the part where it was too low. A rapid goes up, across and down, and feeds down into stock.
/// A leaning ball is tilted about its centre. What cannot be mended stays a finding: cycles, lines that run twice,
/// shifted coordinates, unknown places, and cuts too deep for the tool. `options` are those of `reading`.
Repair repair(ProgramReading reading, const VerifyScene& scene, const GcodeOptions& options = {},
              const Context& context = {});

}  // namespace burin
