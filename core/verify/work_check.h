#pragma once
#include "core/verify/holding_check.h"
#include "core/verify/load_check.h"
#include "core/verify/turning_stock.h"

namespace burin {

/// Follows the stock through a program's frames: collisions with it, the cutter's load, and what holds the part.
class WorkCheck {
public:
    WorkCheck(const Program& program, const VerifyScene& scene)
        : program_(program), scene_(scene), load_(program, scene), holding_(program, scene) {}

    /// Cuts `stock`, and returns a fault for each block that collides with it, numbered within the frame.
    std::vector<Finding> run(const UprightFrame& frame, StockField& stock, const Context& context);

    /// The same for blocks of the program on which the axes turn.
    TurningStockFaults runTurning(std::span<const std::size_t> blocks, const Stock& stock, const Context& context) {
        return faultsInStockWhileTurning(program_, blocks, scene_, stock, load_, context);
    }

    /// Adds the loads, and the findings, cautions and omissions of load and holding.
    void finish(Proof& proof, const Context& context);

private:
    const Program& program_;
    const VerifyScene& scene_;
    LoadCheck load_;
    HoldingCheck holding_;
};

}  // namespace burin
