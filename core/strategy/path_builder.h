// Joins a strategy's passes into a toolpath.
#pragma once
#include <optional>
#include <span>

#include "core/contact/probe.h"
#include "core/stock/stock_field.h"
#include "core/toolpath/move.h"

namespace burin {

/// In mm/min.
struct Feeds {
    double cut = 1000;
    double plunge = 300;
};

struct Linking {
    double safeHeight = 0;     ///< Clears everything. The path starts and ends there.
    double clearance = 2;      ///< Rapids keep this far from the part and the stock.
    bool localRapids = true;   ///< Travel just above what lies near the way, rather than at `safeHeight`.
    double lead = 0;           ///< The radius of the arcs into and out of a pass.
    double tolerance = 0.003;  ///< How deep a lead may cut.
    Feeds feeds;
    double deepestCut = 0;    ///< The most stock that the cutter's side should meet, from the tip up; 0 for any.
    bool wearOffset = false;  ///< The control compensates for wear from each lead in to its lead out.
    double rampAngle = 0;     ///< In degrees, down to a pass that has stock on it; 0 to plunge.
};

/// The side of a pass on which there is no material.
enum class FreeSide { Above, Left, Right };

/// The same side, for the pass run backward.
constexpr FreeSide mirrored(FreeSide side) {
    return side == FreeSide::Left ? FreeSide::Right : side == FreeSide::Right ? FreeSide::Left : side;
}

/// Rapids run along Z alone or level, and a level one is clear over the whole rectangle that it spans, so it is safe
/// however the axes arrive. Feed moves are the caller's to keep off the part.
class PathBuilder {
public:
    /// `probe` is absent where there is no part to avoid. `stock`, if given, is cut as moves are added.
    PathBuilder(const std::optional<Probe>& probe, const Profile& cutter, const Linking& linking, StockField* stock);

    bool started() const { return started_; }
    const Vec3& position() const { return path_.end(); }
    const Toolpath& path() const { return path_; }
    const Linking& linking() const { return linking_; }

    /// The lowest height, from `floor` up, at which a rapid keeps the clearance over all of `area`.
    double rapidHeight(const Box2& area, double floor);
    /// Goes up, over, and down to `target`: at rapid while that keeps the clearance, the rest at the plunge feed.
    /// It goes over no lower than `leastOver`.
    void travelTo(const Vec3& target, double leastOver = -kInfinity);

    /// Leaves the last pass and comes to the start of `pass`, along tangent arcs where there is room for them.
    void enter(const Pass& pass, FreeSide side);

    /// Whether the tool, with its tip there, meets stock above the deepest cut.
    bool overloadedAt(const Vec3& tip) const;

    /// Says that a pass ends here, so that the tool leaves it by a lead.
    void endPass(FreeSide side) { side_ = side; }

    /// Straight moves through `points`; a point where the tool already is makes no move.
    void add(std::span<const Vec3> points, MoveKind kind);
    void add(const Move& move);
    /// Goes to the hole, and drills it. A cycle's `clear` must clear the way there.
    void add(const HoleCycle& cycle);

    /// Leaves the last pass and goes up to the safe height.
    Toolpath finish();

private:
    Pass leadFrom(const Vec3& end, Vec3 outward, FreeSide side);
    void leave();
    bool rampIn(Pass way, const Pass& pass);
    std::optional<Vec3> centreOfLead(const Pass& lead, FreeSide side);

    std::optional<Probe> kept_, shrunk_;  ///< The tool grown by the clearance, and less the tolerance.
    Profile cutter_;
    Linking linking_;
    StockField* stock_;
    Toolpath path_;
    bool started_ = false, offset_ = false;
    std::optional<FreeSide> side_;  ///< Of the pass that ends where the tool is.
};

}  // namespace burin
