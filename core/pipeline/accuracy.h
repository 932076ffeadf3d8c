// How closely each operation is planned, followed by the control, and proven.
#pragma once
#include "core/operations/registry.h"

namespace burin {

struct Accuracy {
    double tolerance = 0;  ///< The path as written cuts no deeper than this into the stock to leave.
    double forPaths = 0;   ///< The tolerance that it is planned with.
    double smoothing = 0;  ///< How far the control may round corners.
    bool rough = false;    ///< The control may prefer speed to finish.
};

/// Roughing that leaves stock is smoothed more unless it says otherwise. Throws InputError for a smoothing that would
/// use up the tolerance and the stock to leave, and for a tolerance that the post cannot hold.
Accuracy accuracyOf(const Job& job, const Operation& operation);

}  // namespace burin
