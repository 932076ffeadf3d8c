#pragma once
#include <functional>
#include <span>
#include <vector>

namespace burin {

/// What one tool could do, if it worked alone.
struct ToolOffer {
    double reach = 0;    ///< The volume or the area that it gets to.
    double rate = 1;     ///< How much of that it does in a minute.
    bool inUse = false;  ///< An earlier set-up has it in the machine already.
};

/// The quickest succession of tools that gets to within `slack` of `wanted`, as indices into `offers`, which are of
/// ever smaller tools. Each after the first takes only what is left, at a lower rate, since that lies scattered; each
/// costs a tool change. Empty when `wanted` is within the slack.
std::vector<std::size_t> quickestChain(std::span<const ToolOffer> offers, double wanted, double slack);

/// A smaller tool is shorter, and so need not reach all that a larger one does. This adds to `chain`, the most useful
/// first, those of `count` tools that it takes to get within `slack` of `wanted`. `reachOf` measures some together.
std::vector<std::size_t> withEnoughReach(std::vector<std::size_t> chain, std::size_t count, double wanted, double slack,
                                         const std::function<double(std::span<const std::size_t>)>& reachOf);

}  // namespace burin
