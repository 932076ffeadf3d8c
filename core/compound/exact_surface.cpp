#include "core/compound/exact_surface.h"

#include "core/compound/solid_shape.h"

namespace burin {

std::optional<ContactPoint> ExactSurface::over(const Vec2& place) {
    const std::optional<Vec2> uv = base_.over(place, last_);
    if (!uv) return std::nullopt;
    last_ = *uv;
    const FergusonSurface::Point onBase = base_.at(*uv);
    ContactPoint point{withZ(place, onBase.position.z()), onBase.alongU.cross(onBase.alongV).normalized()};
    if (point.normal.z() < 0) point.normal = -point.normal;
    for (std::size_t i = 0; i < surface_->solids.size(); ++i) {
        const Solid& solid = surface_->solids[i];
        const std::optional<SolidHit> hit = hitOn(solid, place);
        if (hit && (hit->z - point.position.z()) * (solid.removed ? -1 : 1) > 1e-9)
            point = {withZ(place, hit->z), hit->normal, int(i), hit->face};
    }
    return point;
}

}  // namespace burin
