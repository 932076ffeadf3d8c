// What a computed program asks of the job's machine. Its blocks must still be in the machine's coordinates.
#pragma once
#include "core/pipeline/compute.h"
#include "core/toolpath/cycle_time.h"

namespace burin {

/// Adds to the proof where the program leaves the travels or exceeds the top feed or speed.
void checkMachine(const Job& job, JobResult& result);

MachineDynamics dynamicsOf(const Job& job);

/// Of blocks that run in one clamping.
double minutesOf(std::span<const Block> blocks, const Job& job, const Context& context);

/// Fills in the minutes of the program and of each operation.
void timeProgram(const Job& job, JobResult& result, const Context& context);

}  // namespace burin
