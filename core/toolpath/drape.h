// Straight lines in plan, laid over the part.
#pragma once
#include "core/contact/probe.h"
#include "core/toolpath/move.h"

namespace burin {

/// Gives the path of a tool that rests on the part. No move cuts deeper than `tolerance`, which is proven by sweeps;
/// the path also stays within about twice that above the part. Not to be shared between threads.
class Draper {
public:
    Draper(const Probe& probe, double tolerance);

    /// The whole way from `from` to `to`, never below `floor`.
    Pass over(const Vec2& from, const Vec2& to, double floor);

    /// The same shape for looking at, not for cutting: its points are exact, but its moves are not proven.
    Pass sketch(const Vec2& from, const Vec2& to, double floor);

    /// Only the stretches where the part lies under the cutter.
    std::vector<Pass> wherePartIs(const Vec2& from, const Vec2& to, double floor);

    /// Whether the shank, the holder or a fixture has held the cutter off the part anywhere so far.
    bool heldOff() const { return heldOff_; }

private:
    Vec3 rest(const Vec2& at);
    Pass sample(const Vec2& from, const Vec2& to);
    void refine(const Vec3& a, const Vec3& b, Pass& out);
    void mend(const Vec3& a, const Vec3& b, Pass& out);
    Pass simplify(const Pass& points);

    Probe probe_, cutter_, shrunk_;
    double tolerance_;
    double floor_ = 0;
    bool markVoids_ = false;
    bool heldOff_ = false;
};

}  // namespace burin
