#pragma once
#include "core/compound/ferguson.h"

namespace burin {

struct ContactPoint {
    Vec3 position = Vec3::Zero();
    Vec3 normal = Vec3::UnitZ();  ///< Out of the material.
    int solid = -1;               ///< The index of the solid that it lies on; -1 on the base.
    int face = 0;                 ///< Which smooth face of that solid.
};

/// A compound surface by its equations, without a mesh. It remembers its last answer: copy it for each thread.
class ExactSurface {
public:
    /// `surface` must be valid, and outlive this.
    explicit ExactSurface(const CompoundSurface& surface) : surface_(&surface), base_(surface.base) {}

    /// The point over `place`; nothing outside the base.
    std::optional<ContactPoint> over(const Vec2& place);

private:
    const CompoundSurface* surface_;
    FergusonSurface base_;
    Vec2 last_ = Vec2::Zero();
};

}  // namespace burin
