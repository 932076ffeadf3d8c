// Whether a program stays within a machine's travels.
#pragma once
#include <array>
#include <map>
#include <optional>
#include <span>

#include "core/toolpath/program.h"
#include "core/verify/proof.h"

namespace burin {

struct AxisTravel {
    std::optional<double> length;  ///< Not checked without it.
    std::optional<double> zero;    ///< The work origin, from the low end. Without it, the program's span must fit.
};

struct Travels {
    std::array<AxisTravel, 3> axes;
    std::map<int, double> stickouts;  ///< By tool number. Z carries the holder, which is this much above the tip.
};

/// The worst place at each end of each axis that the blocks pass, arcs swept whole. They must be in the machine's
/// coordinates; tilted ones are left out. A finding's block counts from the first of `blocks`.
std::vector<Finding> checkTravels(std::span<const Block> blocks, const Travels& travels);

}  // namespace burin
