#include "core/toolpath/move_limit.h"

#include <fmt/format.h>

#include <atomic>

#include "core/base/error.h"
#include "core/base/parallel.h"

namespace burin {

std::size_t movesOfPasses(const std::vector<Pass>& passes) {
    std::size_t moves = 0;
    for (const Pass& pass : passes) moves += pass.size();
    return moves;
}

void checkMoveCount(std::size_t count) {
    if (count > kMostMoves)
        throw InputError(
            fmt::format("this would take {} million moves or more, and the limit is {} million; check the "
                        "units, the tolerance and the stepover or scallop",
                        count / 1'000'000, kMostMoves / 1'000'000));
}

void checkMovesBySample(std::size_t pieces, const Context& context,
                        const std::function<std::size_t(std::size_t)>& movesOf) {
    constexpr std::size_t kSamples = 24;
    if (pieces < 64 * kSamples) return;  // The sample would cost more than it can save.
    std::atomic<std::size_t> moves = 0;
    parallelFor(kSamples, context, [&](std::size_t i) { moves += movesOf((2 * i + 1) * pieces / (2 * kSamples)); });
    checkMoveCount(moves * pieces / kSamples);
}

}  // namespace burin
