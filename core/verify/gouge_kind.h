#pragma once
#include "core/contact/probe.h"
#include "core/toolpath/program.h"
#include "core/verify/proof.h"

namespace burin {

/// How deep the probe is in the part with its tip at `tip`: the thickest layer that can be taken off it while it still
/// touches. At most its radius.
double depthAt(const Probe& probe, const Vec3& tip);

/// Gives a finding of `probe` on `block` its normal. A cutter's Gouge also gets its kind, after Chang, Cho and Yang:
/// - Side: the flank is in a wall beside the pass, or in a wall ahead with no floor under the tool.
/// - Convex: the move is deeper between its ends than at them, or the surface bulges under it.
/// - Concave: the tool does not fit where it is sent, as in a corner, a hollow or a floor.
void explain(Finding& finding, const Block& block, const Probe& probe, double tolerance);

}  // namespace burin
