// Cuts the rings of one area at one level: the order, the links, the way in, and the feed.
#pragma once
#include "core/strategy/roughing/clearing.h"
#include "core/strategy/roughing/clearing_area.h"
#include "core/strategy/roughing/entry.h"

namespace burin {

class AreaCutter {
public:
    /// `machining.stock` must be there. Passes are cut only where the stock, as it is now, stands in their way.
    AreaCutter(const Machining& machining, const ClearingSettings& settings);

    /// Clears the area at `level`; no stock in it may stand above `top`. False when the tool found no way in.
    bool cut(const ClearingArea& area, double level, double top, const Context& context);

    /// Adds a box round each stretch of the ring, and of those within it, that has stock to cut at `level`.
    void findWork(const Ring& ring, double level, std::vector<Box2>& boxes) const;
    /// From now on it cuts only within `focus`.
    void confineTo(const Box2& focus) { focus_ = focus; }

    Vec2 position() const { return xy(builder_.position()); }
    /// Whether a pass was left out because the shank or holder would have met stock that stays.
    bool heldOff() const { return heldOff_; }
    Toolpath finish() { return builder_.finish(); }

private:
    enum class Toward { Walls, Middle };

    /// The circle on the cutter at which its load is read, and the angle of it in stock that counts as heavy.
    struct Gauge {
        double radius = 0, height = 0, heavyAngle = 0;
    };

    void cutOutward(const Ring& ring);
    void cutInward(const Ring& ring);
    void cutLoops(const std::vector<Pass>& loops, Toward toward);
    void cutPass(Pass pass);
    std::vector<Pass> wantedOf(const Pass& pass) const;

    bool reach(Pass& pass);
    bool follow(const Vec2& target, double longest);
    std::optional<Vec2> airBeside(const Vec2& target);
    std::optional<Vec2> openingNear(const Vec2& target);
    bool stepDownAt(const Vec2& opening);
    bool descend(const Pass& pass);
    bool helixIn(const Room& room);
    bool crossTo(const Vec3& start);
    bool addIfClear(const Toolpath& entry);

    bool meetsStock(const Vec3& from, const Vec3& to) const;
    bool meetsStockAboveFlutes(const Vec3& from, const Vec3& to, double tolerances) const;
    bool meetsLeftStock(const Vec3& from, const Vec3& to) const;
    bool blocked(const Vec3& from, const Vec3& to, Known known = Known::Neither);
    bool inAir(const Vec2& at);
    bool isHeavy(const Vec2& at, const Vec2& direction) const;
    void feedAlong(const Pass& pass, MoveKind kind);

    const Machining& machining_;
    const ClearingSettings& settings_;
    StockField before_;
    PathBuilder builder_;
    std::optional<Probe> shrunk_;
    Assembly cylinders_;  ///< They enclose the shank and the holder.
    Profile cutter_;
    double skin_;  ///< Stock thinner than this is not worth rest roughing, and the tool may plunge through it.
    const ClearingArea* area_ = nullptr;
    const Context* context_ = nullptr;
    double level_ = 0, top_ = 0;
    Gauge gauge_;
    std::optional<Box2> focus_;
    bool down_ = false;  ///< The tool is in this area, at this level.
    bool entered_ = true;
    bool hasCut_ = false;
    bool heldOff_ = false;
};

}  // namespace burin
