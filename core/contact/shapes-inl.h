// What each family of cutter shape contributes to the kernels. Highway includes this once for each instruction set.
#if defined(BURIN_SHAPES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BURIN_SHAPES_INL_H
#undef BURIN_SHAPES_INL_H
#else
#define BURIN_SHAPES_INL_H
#endif

#include <hwy/highway.h>

#include "core/contact/tree_layout.h"

HWY_BEFORE_NAMESPACE();
namespace burin::kernel::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Doubles = hn::CappedTag<double, kWidth>;
using Floats = hn::CappedTag<float, kWidth>;
using Real = hn::Vec<Doubles>;
using Mask = hn::Mask<Doubles>;
using Rough = hn::Vec<Floats>;

HWY_INLINE Real real(double value) { return hn::Set(Doubles(), value); }
HWY_INLINE Rough rough(double value) { return hn::Set(Floats(), float(value)); }
HWY_INLINE bool none(Mask mask) { return hn::AllFalse(Doubles(), mask); }

template <class V>
HWY_INLINE V positivePart(V v) {
    return hn::Max(v, hn::Zero(hn::DFromV<V>()));
}

template <class V>
HWY_INLINE V root(V v) {
    return hn::Sqrt(positivePart(v));
}

/// A flanked body ends in a point or a ball; a truncated one has a flank and a flat disc.
enum class Family { Ball, Flat, Bull, Flanked, Truncated };

/// Where a body touches a plane: how far uphill from its axis, and how high above its lowest point.
struct Touch {
    Real distance, rise;
};

template <Family kFamily>
struct Shape {
    static constexpr bool kIsBall = kFamily == Family::Ball;
    static constexpr bool kHasFlank = kFamily == Family::Flanked || kFamily == Family::Truncated;

    explicit Shape(const Profile& body)
        : radius(body.radius),
          flat(body.flat),
          corner(body.corner),
          sinFlank(body.sinFlank),
          tanFlank(kHasFlank ? body.tanFlank() : 0),
          rim(kHasFlank ? body.rise(body.radius) : body.corner) {}

    /// The underside's height at a squared distance from the axis.
    template <class V>
    HWY_INLINE V rise(V distance2) const {
        const auto set = [](double value) HWY_ATTR { return hn::Set(hn::DFromV<V>(), hn::TFromV<V>(value)); };
        if constexpr (kFamily == Family::Flat) {
            return set(0);
        } else if constexpr (kFamily == Family::Ball) {
            return set(corner) - root(set(corner * corner) - distance2);
        } else {
            const V out = positivePart(hn::Sqrt(distance2) - set(flat));
            const V round = hn::Min(out, set(corner * sinFlank));
            return set(corner) - root(set(corner * corner) - round * round) + (out - round) * set(tanFlank);
        }
    }

    HWY_INLINE Touch touch(Real sine, Real cosine) const {
        const Touch rounded{real(flat) + real(corner) * sine, real(corner) - real(corner) * cosine};
        if constexpr (!kHasFlank) return rounded;
        const Mask atRim = sine > real(sinFlank);
        return {hn::IfThenElse(atRim, real(radius), rounded.distance), hn::IfThenElse(atRim, real(rim), rounded.rise)};
    }

    /// How far above a plane's height on the axis the body rests on it.
    HWY_INLINE Rough standoff(Rough slope, Rough secant) const {
        const Rough rounded = rough(flat) * slope + rough(corner) * (secant - rough(1));
        if constexpr (!kHasFlank) return rounded;
        return hn::IfThenElse(slope > rough(tanFlank), rough(radius) * slope - rough(rim), rounded);
    }

    /// Where the body rests on an endless line that passes the axis at the squared distance `aside2` in plan and
    /// climbs with the given sine: the distance in plan along the line from its point nearest the axis.
    HWY_INLINE Real rest(Real aside2, Real sine, Mask live) const {
        if constexpr (kFamily == Family::Bull) return hn::CopySign(restOnTorus(aside2, hn::Abs(sine), live), sine);
        const Real halfChord = root(real(radius * radius) - aside2);
        if constexpr (kFamily == Family::Ball) return halfChord * sine;
        if constexpr (kFamily == Family::Flat) return hn::CopySign(halfChord, sine);
        const Real onTip = root(real(corner * corner) - aside2) * sine;
        const Real sine2 = sine * sine;
        const Real margin = real(tanFlank * tanFlank) * (real(1) - sine2) - sine2;
        const Real onFlank =
            hn::IfThenElse(margin > real(0), hn::Min(halfChord, root(aside2 * sine2 / margin)), halfChord);
        if constexpr (kFamily == Family::Truncated)
            return hn::CopySign(restOnTruncated(aside2, sine, onFlank, live), sine);
        const double tipEnd = corner * sinFlank;
        return hn::IfThenElse(aside2 + onTip * onTip < real(tipEnd * tipEnd), onTip, hn::CopySign(onFlank, sine));
    }

    /// `onFlank` is where the flank would rest if it went on inward. Where it does not reach that far, the height along
    /// the line already falls at the flank's start, so the contact is on the rounding, or on the disc's rim.
    HWY_INLINE Real restOnTruncated(Real aside2, Real sine, Real onFlank, Mask live) const {
        if (corner == 0) return hn::Max(onFlank, root(real(flat * flat) - aside2));
        const double flankStart = flat + corner * sinFlank;
        const Mask within = hn::And(live, aside2 + onFlank * onFlank < real(flankStart * flankStart));
        return hn::IfThenElse(within, restOnTorus(aside2, hn::Abs(sine), within), onFlank);
    }

    /// With x the sine of the slope at the contact, (sine / x)² + (cosine aside / (flat + corner x))² = 1. One over the
    /// root of the left side is concave and nearly straight in x, so Newton's steps climb to the answer from below.
    HWY_INLINE Real restOnTorus(Real aside2, Real sine, Mask live) const {
        const Real a = hn::Max(sine, real(1e-12));
        const Real b = root(aside2 * (real(1) - sine * sine));
        Real x = hn::Max(a, (b - real(flat)) * real(1 / corner));
        for (int step = 0; step < 60 && !none(live); ++step) {
            const Real distance = real(flat) + real(corner) * x;
            const Real p2 = a * a * distance * distance, q2 = b * b * x * x;
            const Real change =
                (hn::Sqrt(p2 + q2) - x * distance) * ((p2 + q2) / (p2 * distance + q2 * real(corner) * x));
            x = x + hn::IfThenElseZero(live, change);
            // The next step would be about this one's square, and the height is at its peak, except near the rim.
            live = hn::And(live, change > x * (real(1e-8) + real(1e-3) * positivePart(real(1) - x)));
        }
        const Real distance = real(flat) + real(corner) * hn::Min(x, real(1));
        return root(distance * distance - aside2);
    }

    double radius, flat, corner, sinFlank, tanFlank;
    double rim;  ///< The underside's height at the full radius.
};

}  // namespace burin::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
