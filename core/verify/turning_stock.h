// The stock and the load while the rotary axes turn in the cut. For this folder alone.
#pragma once
#include "core/verify/load_check.h"

namespace burin {

struct TurningStockFaults {
    std::vector<Finding> faults;
    double skin = 0;  ///< Contact that is shallower than this is not seen.
};

/// Cuts the program into a lattice of the stock, and checks the blocks of these indices, which rise, against it.
TurningStockFaults faultsInStockWhileTurning(const Program& program, std::span<const std::size_t> indices,
                                             const VerifyScene& scene, const Stock& stock, LoadCheck& load,
                                             const Context& context);

}  // namespace burin
