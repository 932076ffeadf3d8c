#pragma once

#include "core/planner/kit.h"

namespace burin {

/// One operation of a plan.
struct Step {
    std::size_t setup = 0;  ///< Index into the surveys.
    std::string kind;
    KitTool* tool = nullptr;
    bool rest = false;                                  ///< It follows another of its kind.
    double mostStepdown = 1e6;                          ///< For roughing.
    double restOf = 0;                                  ///< For finishing: the diameter of the ball before it.
    std::string name;                                   ///< Where its kind does not say enough.
    std::vector<std::pair<std::string, Value>> values;  ///< Parameters of its own.
};

}  // namespace burin
