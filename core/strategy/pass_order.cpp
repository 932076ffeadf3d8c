#include "core/strategy/pass_order.h"

#include <set>
#include <unordered_map>

#include "core/toolpath/pass.h"

namespace burin {
namespace {

struct OrderedPass {
    std::size_t level, index;
    std::vector<std::size_t> followers;
    std::size_t waitingFor = 0;
};

std::int64_t cellKey(std::int64_t x, std::int64_t y) { return x * 4'000'000'007 + y; }

/// The cells of side `size` that the pass runs through, as keys, each once.
std::vector<std::int64_t> cellsUnder(const Pass& pass, double size) {
    std::vector<std::int64_t> cells;
    for (const Vec3& point : subdivided(pass, size)) {
        const std::int64_t key = cellKey(std::llround(point.x() / size), std::llround(point.y() / size));
        if (cells.empty() || cells.back() != key) cells.push_back(key);
    }
    return cells;
}

/// Each pass waits for the lowest passes so far in the cells around it.
std::vector<OrderedPass> dependencies(const std::vector<std::vector<Pass>>& levels, double reach,
                                      const Context& context) {
    std::vector<OrderedPass> passes;
    std::unordered_map<std::int64_t, std::size_t> lowest;
    for (std::size_t level = 0; level < levels.size(); ++level) {
        context.checkpoint();
        std::vector<std::vector<std::int64_t>> cells;
        const std::size_t first = passes.size();
        for (std::size_t index = 0; index < levels[level].size(); ++index) {
            std::set<std::size_t> leaders;
            for (const std::int64_t cell : cells.emplace_back(cellsUnder(levels[level][index], reach)))
                for (int i = 0; i < 9; ++i)
                    if (const auto found = lowest.find(cell + cellKey(i % 3 - 1, i / 3 - 1)); found != lowest.end())
                        leaders.insert(found->second);
            for (const std::size_t leader : leaders) passes[leader].followers.push_back(passes.size());
            passes.push_back({level, index, {}, leaders.size()});
        }
        for (std::size_t index = 0; index < cells.size(); ++index)
            for (const std::int64_t cell : cells[index]) lowest[cell] = first + index;
    }
    return passes;
}

}  // namespace

void cutByCavity(const std::vector<std::vector<Pass>>& levels, double reach, const Context& context,
                 const std::function<Vec2(std::size_t, std::size_t)>& cut) {
    std::vector<OrderedPass> passes = dependencies(levels, reach, context);
    std::set<std::size_t> ready;
    for (std::size_t i = 0; i < passes.size(); ++i)
        if (passes[i].waitingFor == 0) ready.insert(i);

    Vec2 tool = Vec2::Zero();
    std::vector<std::size_t> choices;
    for (std::size_t done = 0; !ready.empty(); ++done) {
        context.report(double(done) / double(passes.size()));
        if (choices.empty())  // This wall or cavity is done, or must wait: go on at the highest level left.
            for (auto i = ready.begin(); i != ready.end() && passes[*i].level == passes[*ready.begin()].level; ++i)
                choices.push_back(*i);
        const std::size_t next = std::ranges::min(choices, {}, [&](std::size_t i) {
            const Pass& pass = levels[passes[i].level][passes[i].index];
            return (xy(nearestOn(pass, tool).point) - tool).norm();
        });
        tool = cut(passes[next].level, passes[next].index);
        ready.erase(next);
        choices.clear();
        for (const std::size_t follower : passes[next].followers) {
            if (--passes[follower].waitingFor > 0) continue;
            ready.insert(follower);
            choices.push_back(follower);
        }
    }
}

}  // namespace burin
