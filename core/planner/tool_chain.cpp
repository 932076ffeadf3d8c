#include "core/planner/tool_chain.h"

#include <algorithm>
#include <optional>

namespace burin {
namespace {

constexpr double kMinutesForATool = 3;  // To change it, and to set it up in the first place.
constexpr double kMinutesForAChange = 0.3;
constexpr double kRestEfficiency = 0.4;

}  // namespace

std::vector<std::size_t> quickestChain(std::span<const ToolOffer> offers, double wanted, double slack) {
    if (wanted <= slack) return {};
    struct Way {
        double minutes;
        std::optional<std::size_t> before;
    };
    std::vector<Way> ways;
    std::optional<std::size_t> last;
    for (const ToolOffer& offer : offers) {
        const double fetching = offer.inUse ? kMinutesForAChange : kMinutesForATool;
        Way best{offer.reach / offer.rate + fetching};
        for (std::size_t i = 0; i < ways.size(); ++i) {
            const double rest = std::max(0.0, offer.reach - offers[i].reach) / (offer.rate * kRestEfficiency);
            if (const double minutes = ways[i].minutes + rest + fetching; minutes < best.minutes) best = {minutes, i};
        }
        if (offer.reach >= wanted - slack && (!last || best.minutes < ways[*last].minutes)) last = ways.size();
        ways.push_back(best);
    }
    std::vector<std::size_t> chain;
    for (; last; last = ways[*last].before) chain.insert(chain.begin(), *last);
    return chain;
}

std::vector<std::size_t> withEnoughReach(std::vector<std::size_t> chain, std::size_t count, double wanted, double slack,
                                         const std::function<double(std::span<const std::size_t>)>& reachOf) {
    for (double reach = reachOf(chain); reach < wanted - slack;) {
        std::optional<std::size_t> best;
        for (std::size_t tool = 0; tool < count; ++tool) {
            chain.push_back(tool);
            if (const double with = reachOf(chain); with > reach) {
                reach = with;
                best = tool;
            }
            chain.pop_back();
        }
        if (!best) break;
        chain.push_back(*best);
    }
    std::ranges::sort(chain);
    return chain;
}

}  // namespace burin
