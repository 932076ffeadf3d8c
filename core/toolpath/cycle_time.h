// How long a machine takes over a program.
#pragma once
#include <span>

#include "core/base/context.h"
#include "core/toolpath/program.h"

namespace burin {

struct MachineDynamics {
    double rapidRate = 5000;        ///< Of each axis, in mm/min.
    double topFeed = kInfinity;     ///< mm/min
    double acceleration = 500;      ///< Along the path and across it, in mm/s².
    double cornerDeviation = 0.01;  ///< By which an arc may miss a corner, where a block has no blending.
    double toolChange = 8;          ///< Seconds.
    double rotaryRate = 60;         ///< Degrees a second.
};

/// The seconds that each block takes, with the tool change or the turn of the table that comes before it, and the dwell
/// after it.
///
/// The control looks ahead without limit, and gains and loses speed at a constant rate. It stops before and after each
/// rapid. The blocks must be in the machine's coordinates. Those that are not located take no time.
std::vector<double> blockSeconds(std::span<const Block> blocks, const MachineDynamics& machine,
                                 const Context& context = {});

}  // namespace burin
