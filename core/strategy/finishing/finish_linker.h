#pragma once
#include "core/strategy/finishing/solid_gauge.h"
#include "core/strategy/strategy.h"
#include "core/toolpath/drape.h"

namespace burin {

/// Joins finishing passes: by a short way over the surface where there is one, else by leads and a rapid.
/// Given stock and a deepest cut, it also keeps the cutter from plunging or slotting in solid: it steps down to a pass,
/// enters by ramps, slows in slots, and keeps out of a hole that has no room for a ramp.
class FinishLinker {
public:
    /// `slack` is how far a link may stray outside the boundary.
    FinishLinker(const Machining& machining, double slack);

    PathBuilder& builder() { return builder_; }
    double gapTo(const Vec3& point) const { return (point - builder_.position()).norm(); }
    /// Whether a link may go straight there.
    bool clear(const Vec3& from, const Vec3& to) { return !shrunk_.hits(from, to) && overloaded({from, to}).empty(); }

    /// Where the pass would meet more stock than the deepest cut, cuts down to it in steps. `cut` does so by itself.
    void makeRoomFor(const Pass& pass, FreeSide side);

    /// Cuts the pass as it runs. A pass of one point is a touch.
    void cut(const Pass& pass, FreeSide side, bool mayStayDown = true);

    /// Cuts the pass from its nearer end, or a closed one from its nearest point.
    void cutFromNearest(Pass pass, FreeSide side);

    /// Cuts all the passes, each time the one with the nearest end.
    void cutNearestFirst(std::vector<Pass> passes, const Context& context);

    /// From now on a link over the surface is taken however long it is.
    void stayDownAlways() { staysDown_ = true; }

    /// Whether the stock there calls for a ramp, even from the pass before.
    bool isSolidAt(const Vec3& tip) const;

    /// Whether the tool may go straight down to a single point.
    bool mayTouch(const Vec3& tip) const;

private:
    bool isOverloadedAt(const Vec3& tip) const;
    std::vector<Pass> overloaded(const Pass& pass) const;
    bool stepDownTo(const Pass& pass, FreeSide side);
    bool approach(const Pass& pass, FreeSide side, bool mayStayDown);
    void feedAlong(const Pass& pass, MoveKind kind);
    void join(const Pass& pass, FreeSide side, bool mayStayDown);
    bool stayDown(const Vec3& target);

    const Machining& machining_;
    double slack_;
    PathBuilder builder_;
    Probe shrunk_;
    Draper draper_;
    SolidGauge gauge_;
    bool staysDown_ = false;
};

}  // namespace burin
