// Where the user wants a finishing tool to point.
#pragma once
#include <optional>

#include "core/base/vec.h"

namespace burin {

/// Unless it is `Fixed`, the rotary axes turn in the cut. The tool leaves its aim where it must to stay clear.
struct AxisAim {
    enum class Kind { Fixed, Free, LeadAndLean, TowardPoint, Rotary };

    Kind kind = Kind::Fixed;
    double lead = 0, lean = 0;  ///< In degrees from the surface's normal: forward, and to the left of the travel.
    std::optional<Vec3> point;
    double tilt = 0;  ///< At which `Rotary` holds the tilting axis.

    bool turns() const { return kind != Kind::Fixed; }

    /// The direction wanted of a ball at `centre` that goes along `travel`, if any is.
    std::optional<Vec3> at(const Vec3& centre, const Vec3& normal, const Vec3& travel) const {
        if (kind == Kind::TowardPoint) return (point.value_or(Vec3::Zero()) - centre).normalized();
        if (kind == Kind::Rotary) return normal;
        if (kind != Kind::LeadAndLean) return std::nullopt;
        const Vec3 left = normal.cross(travel).normalized();
        return (normal + std::tan(radians(lead)) * left.cross(normal) + std::tan(radians(lean)) * left).normalized();
    }
};

}  // namespace burin
