// Compensation registers whose values only the control knows.
#pragma once
#include "core/nc/read/program_reading.h"
#include "core/verify/scene.h"

namespace burin {

bool hasUnknownShifts(const Program& program);

/// For each tool whose register is not known, takes the cutter's whole radius where the path is the part's outline,
/// and else zero. What was taken, and what the other value would do, is listed as unchecked.
void settleRegisters(ProgramReading& reading, const VerifyScene& scene, const Context& context = {});

/// Settles the registers, and puts the blocks in table axes and where the control's shift takes them, so that they are
/// drawn and simulated there. Throws as `compensated` does. What only some controls would shift is left as written.
void resolveForScene(ProgramReading& reading, const VerifyScene& scene, const Linkage& linkage);

}  // namespace burin
