// The most that one operation may ask for.
#pragma once
#include <cstddef>
#include <functional>

#include "core/base/context.h"
#include "core/toolpath/move.h"

namespace burin {

inline constexpr std::size_t kMostMoves = 20'000'000;

std::size_t movesOfPasses(const std::vector<Pass>& passes);

/// Throws InputError when `count` is over the limit.
void checkMoveCount(std::size_t count);

/// Before very many passes or levels are planned: plans a few, evenly spread, and judges the whole by them.
/// `movesOf` is called from any thread.
void checkMovesBySample(std::size_t pieces, const Context& context,
                        const std::function<std::size_t(std::size_t)>& movesOf);

}  // namespace burin
