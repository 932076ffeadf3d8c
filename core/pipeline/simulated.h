// What a simulation takes from a job.
#pragma once
#include "core/document/workpiece.h"
#include "core/stock/dexel_stock.h"

namespace burin {

/// The job's stock; for a part that counts as roughed, the box around it. Throws InputError when there is neither.
Stock stockToSimulate(const Job& job, const Workpiece& workpiece, const Context& context = {});

/// For a part that counts as already roughed, the most that the proof allows to stand on it: the set-up's clearance.
std::optional<double> roughedSkinOf(const Job& job, const Workpiece& workpiece);

struct SimulationStart {
    DexelStock stock;
    double cell = 0;
};

/// The stock that the proof assumed: the job's, or the part with its roughed skin, as each set-up reaches it. Without
/// a `cell`, one is chosen to give about so many `rays`. Throws InputError when there is no stock and no part.
SimulationStart simulationStart(const Job& job, const Workpiece& workpiece, std::optional<double> cell, double rays,
                                const Context& context = {});

/// By number. Throws InputError for a tool whose dimensions contradict each other.
std::map<int, Tool> toolsByNumber(const Job& job);

}  // namespace burin
