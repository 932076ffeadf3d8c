#include "core/blend/chains.h"

#include <algorithm>
#include <numeric>

namespace burin {

std::vector<SegmentChain> chainSegments(const std::vector<JointKey>& ends) {
    constexpr std::uint32_t kLoose = UINT32_MAX;
    std::vector<std::uint32_t> order(ends.size()), mates(ends.size(), kLoose);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, [&](std::uint32_t a, std::uint32_t b) { return ends[a] < ends[b]; });
    for (std::size_t i = 0; i + 1 < order.size(); ++i) {
        if (ends[order[i]] != ends[order[i + 1]]) continue;
        mates[order[i]] = order[i + 1];
        mates[order[i + 1]] = order[i];
        ++i;
    }
    std::vector<SegmentChain> chains;
    std::vector<bool> used(ends.size() / 2, false);
    for (const bool closed : {false, true}) {
        for (std::uint32_t start = 0; start < ends.size(); ++start) {
            if (used[start / 2] || (!closed && mates[start] != kLoose)) continue;
            SegmentChain& chain = chains.emplace_back(SegmentChain{{}, closed});
            for (std::uint32_t end = start; end != kLoose && !used[end / 2]; end = mates[end ^ 1U]) {
                used[end / 2] = true;
                chain.entries.push_back(end);
            }
        }
    }
    return chains;
}

}  // namespace burin
