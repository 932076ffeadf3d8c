#pragma once
#include "core/section/sweep.h"

namespace burin {

/// The boundary of a surface, and what it means for regions.
struct Rims {
    explicit Rims(const HeightField& field);

    struct Rim {
        SliceLoop loop;
        double lowest = kInfinity;
    };

    /// A sheet's boundary bounds its regions. Any other boundary is a flaw in a solid, and is bridged.
    bool ofSheet = false;
    bool facesAway = false;  ///< The sheet is seen from behind.
    std::vector<Rim> rims;   ///< Of a sheet only.
};

/// Closes the traces into loops and nests those into regions.
Level assembleLevel(const HeightField& field, const Rims& rims, std::vector<Trace> traces, double z,
                    const Context& context);

}  // namespace burin
