#pragma once
#include "core/section/height_field.h"

namespace burin {

/// A contour and where it lies on the mesh. Both halfedges lead down through the plane.
struct Trace {
    Contour contour;  ///< A single point when the plane only touches a peak.
    HalfedgeHandle first, last;
};

/// A plane that sinks through a surface. Going down from a contour without passing a feature leads to just one contour,
/// so the last plane's contours and the features passed since lead to all of the next.
class Sweep {
public:
    /// Both must outlive the sweep. `points` are sorted highest first.
    Sweep(const HeightField& field, std::span<const CharacteristicPoint> points, const Context& context);

    /// The contours at `z`, which must not rise from call to call. Their order and their first points do not depend on
    /// the planes before.
    std::vector<Trace> sinkTo(double z);

private:
    bool isAbove(std::uint32_t vertex) const { return field_.height(vertex) >= threshold_; }
    HalfedgeHandle descend(HalfedgeHandle from);
    Trace trace(HalfedgeHandle start, double z);

    const HeightField& field_;
    std::span<const CharacteristicPoint> ahead_;
    const Context& context_;
    double threshold_ = kInfinity;
    std::vector<HalfedgeHandle> starts_;
    std::vector<HalfedgeHandle> crossed_;  ///< By this plane's contours so far.
    std::vector<bool> isCrossed_;          ///< By edge.
    std::vector<bool> isDescended_;        ///< By vertex.
};

}  // namespace burin
