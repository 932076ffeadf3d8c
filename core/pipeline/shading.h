// What a mould maker asks of each place on a part, in bands.
#pragma once
#include "core/pipeline/compute.h"
#include "core/strategy/finishing/finished_faces.h"
#include "core/visibility/obstacles.h"

namespace burin {

enum class ShadeBy {
    Draft,   ///< The angle to the Z axis, in degrees; negative under an overhang.
    Radius,  ///< Of the largest ball that touches the place.
    Left,    ///< The height of the ridges that a job's program leaves there.
};

/// The borders between the bands, rising. Band 0 lies below the first, and the last band above the last.
std::span<const double> bandBordersOf(ShadeBy measure);

/// Any thread may ask.
class Shading {
public:
    /// By draft or by radius.
    Shading(ShadeBy measure, const Surface& part, const Context& context);
    /// By what the computed job leaves.
    Shading(const Job& job, const JobResult& result, const Context& context);

    std::vector<int> bandsAt(std::span<const SurfacePoint> points, const Context& context) const;

private:
    int bandAt(const SurfacePoint& point) const;

    ShadeBy measure_;
    std::optional<Obstacles> obstacles_;
    FinishedFaces swept_;
};

}  // namespace burin
