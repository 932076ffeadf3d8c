#pragma once
#include "core/contact/profile.h"
#include "core/stock/dexel_stock.h"

namespace burin {

/// Takes out of the stock all that `cutter`, rising without end along the unit vector `axis`, sweeps on the strokes.
/// The cost follows the surface that is left, not the number of strokes, so give many at once.
void cutStrokes(DexelStock& stock, const Profile& cutter, const Vec3& axis, std::span<const Stroke> strokes,
                const Context& context = {});

/// Takes away what can be reached along `axis` and is further than `skin` from the part.
void cutDownToSkin(DexelStock& stock, const TriangleMesh& part, double skin, const Vec3& axis, const Context& context);

}  // namespace burin
