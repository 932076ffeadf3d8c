#pragma once
#include <functional>

#include "core/base/context.h"
#include "core/toolpath/move.h"

namespace burin {

/// Calls `cut(level, index)` for every pass of `levels` (top first), staying in one cavity or on one wall for as long
/// as it can. A pass comes after all higher ones that run within `reach` of it. `cut` returns where the tool ends.
void cutByCavity(const std::vector<std::vector<Pass>>& levels, double reach, const Context& context,
                 const std::function<Vec2(std::size_t, std::size_t)>& cut);

}  // namespace burin
