// The check that every program passes before it is written.
#pragma once
#include <map>
#include <optional>

#include "core/contact/height_tree.h"
#include "core/contact/tool.h"
#include "core/stock/stock.h"
#include "core/toolpath/program.h"
#include "core/verify/proof.h"

namespace burin {

/// Triangles that the tool must stay `allowance` away from.
struct Guard {
    const HeightTree* tree = nullptr;
    double allowance = 0;
    bool fixture = false;  ///< Then the shank and holder keep the allowance too.
};

struct ProofScene {
    std::map<int, Tool> tools;               ///< By number.
    std::vector<std::vector<Guard>> guards;  ///< For each operation.
    std::optional<Stock> stock;
    double tolerance = 0.01;
    /// Measures the path itself rather than bounding it: rapids are straight, arcs get no margin, and blocks that are
    /// not located are left out. In stock, a rapid that only a dogleg would take into it is a Dogleg.
    bool asWritten = false;
};

/// Sweeps cutter, shank and holder along every block, against the guards and the stock still standing.
///
/// A depth is the thickest layer that can be taken off the tool while it still touches. The program's blending counts
/// against the tolerance. A rapid on several axes must be clear in the whole box that it spans, since the axes need
/// not arrive together. Throws InputError when a block's tool is not in the scene.
Proof prove(const Program& program, const ProofScene& scene, const Context& context = {});

}  // namespace burin
