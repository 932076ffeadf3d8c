// The last steps of the offset: reversed containment, crossings, and the global interfering ranges.
#pragma once
#include "core/region/offset.h"
#include "core/region/raw_curves.h"

namespace burin::planar {

struct OffsetTask {
    double radius = 0;
    bool inward = true;  ///< Whether the left of the border is what it encloses.
    double grain = 0;    ///< The size of the smallest feature that counts.
};

struct ValidCurves {
    std::vector<Loop> loops;
    /// A point of the true offset that `loops` miss. Rounding has then spoilt a crossing, and they are not to be used.
    std::optional<Vec2> missed;
};

ValidCurves removeGlobalRanges(const Border& border, const EdgeLoops& raw, const OffsetTask& task,
                               const Context& context, OffsetTrace* trace);

}  // namespace burin::planar
