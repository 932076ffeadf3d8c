#pragma once

#include "core/operations/operation_kind.h"

namespace burin {

/// Where the tabs of a contour operation stand: on the cutter's path, at their top. Throws InputError.
std::vector<Vec3> tabsOf(const OperationPlace& place, const Context& context = {});

}  // namespace burin
