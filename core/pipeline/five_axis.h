#pragma once
#include "core/operations/operation_kind.h"
#include "core/stock/stock_lattice.h"
#include "core/toolpath/turning_moves.h"

namespace burin {

/// What five-axis work takes from the operations before it.
struct WorkSoFar {
    std::optional<StockLattice> stock;
    double turningRadius = 0;  ///< Part, stock and fixtures lie within this distance of the work origin.
};

/// How the job's machine and post move this tool.
TurningMachine turningMachineOf(const Job& job, const Tool& tool, double turningHeight);

/// The path of a finishing operation on which the rotary axes turn. Throws InputError for a machine that has none.
StrategyResult planWithFiveAxes(const OperationSettings& settings, const Machining& machining,
                                const OperationInputs& inputs, WorkSoFar work, const Context& context);

}  // namespace burin
