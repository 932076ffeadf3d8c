// From a fault for each block to the few things that a person should look at.
#pragma once
#include <functional>
#include <span>

#include "core/toolpath/program.h"
#include "core/verify/proof.h"

namespace burin {

/// Of `faults`, which are of one kind and in the program's order, the worst of each unbroken stretch. `clearAtStart`
/// tells whether a block begins outside the material, and so begins a stretch. Of equally deep blocks, the one that
/// feeds along the fault is to blame, not the plunge before it or the retract after it.
std::vector<Finding> worstOfStretches(std::span<const Finding> faults, std::span<const Block> blocks,
                                      const std::function<bool(const Block&)>& clearAtStart);

/// Numbers the regions of `findings`, which are deepest first, and returns how many there are. Findings of one kind
/// share a region when a chain of them, each within about `reach` of the last, leads from one to the other.
std::size_t numberRegions(std::vector<Finding>& findings, double reach);

}  // namespace burin
