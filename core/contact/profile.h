// Free of Eigen, since the SIMD kernels include it.
#pragma once

namespace burin {

/// A convex body of revolution about a vertical axis that rises without end. From the axis outward its underside is
/// a flat disc, a rounded corner, and a conical flank, any of which may be missing; then it is a cylinder.
struct Profile {
    double radius = 0;
    double flat = 0;                    ///< The disc's radius.
    double corner = 0;                  ///< The rounding's radius.
    double sinFlank = 1, cosFlank = 0;  ///< The flank's slope from the horizontal; upright when there is none.
    double base = 0;                    ///< The height of the lowest point above the tool's tip.

    bool hasFlank() const { return cosFlank > 0; }
    double tanFlank() const { return hasFlank() ? sinFlank / cosFlank : 0; }
    /// The distance from the axis at which the rounding ends.
    double cornerEnd() const { return flat + corner * sinFlank; }

    /// How far a sharp corner between the disc and what follows it moves outward when both are offset by 1.
    double mitre() const { return sinFlank / (1 + cosFlank); }

    /// The underside's height above `base`, at a distance from the axis of at most `radius`.
    double rise(double distance) const;

    /// The body with a layer added all round, or taken off when negative. Taking off is exact, up to the radius;
    /// adding leaves the flank's upper rim sharp, which errs on the large side.
    Profile grown(double layer) const;
};

}  // namespace burin
