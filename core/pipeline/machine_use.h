// What a computed program asks of the job's machine. Its blocks must still be in the machine's coordinates.
#pragma once
#include "core/pipeline/compute.h"

namespace burin {

/// Adds to the proof where the program leaves the travels or exceeds the top feed or speed.
void checkMachine(const Job& job, JobResult& result);

/// Fills in the minutes of the program and of each operation.
void timeProgram(const Job& job, JobResult& result, const Context& context);

}  // namespace burin
