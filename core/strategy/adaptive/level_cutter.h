// Clears one area at one level with a bounded width of cut: the order, the links and the way in.
#pragma once

#include "core/region/border_index.h"
#include "core/strategy/adaptive/links.h"
#include "core/strategy/adaptive/necks.h"
#include "core/strategy/adaptive/starts.h"
#include "core/strategy/roughing/clearing.h"

namespace burin {

struct AdaptiveLevel {
    double z = 0;
    double top = 0;           ///< No stock that it is to cut stands higher.
    bool exactWalls = false;  ///< A last pass runs on the area's border, where the steered ones leave a skin.
};

class LevelCutter {
public:
    /// The arguments must outlive this. `machining.stock` must be there.
    LevelCutter(const Machining& machining, const ClearingSettings& settings);

    /// `area` is connected, and the tool's axis may go anywhere in it. False when stock stands there and the tool found
    /// no way in.
    bool cut(const Region& area, const AdaptiveLevel& level, const Context& context);

    Vec2 position() const { return xy(builder_.position()); }
    Toolpath finish() { return builder_.finish(); }

private:
    bool clear(const Region& area, const Context& context);
    bool enter(PassStarts& starts);
    void add(const SteeredPass& pass, PassStarts& starts);
    void follow(const std::optional<LowLink>& link, const Course& start);
    void travelTo(const Vec3& target);
    void descendAt(const Vec2& place);
    void stepTo(const Vec2& point, MoveKind kind);
    void addLifted(const Vec2& to);
    void addFitted(const Polyline2& points, MoveKind kind);
    bool openNeck(Necks& necks, PassStarts& starts);
    double wallSkin() const;
    void cutWalls();
    bool isBlocked(const Vec2& from, const Vec2& to);
    bool isBlocked(const Vec3& from, const Move& move);
    bool leavesDrawing(const Vec2& from, const Vec2& to) const;

    const Machining& machining_;
    const ClearingSettings& settings_;
    PathBuilder builder_;
    std::optional<Probe> shrunk_;
    Profile cutter_;
    double skin_ = 0;
    AdaptiveLevel level_;
    std::optional<LevelMap> map_;
    std::vector<Pass> border_;
    std::optional<BorderIndex> drawn_;  ///< The area, where there is no part to ask.
    std::optional<Course> here_;        ///< Where the last pass in this area ended.
    bool down_ = false;                 ///< The tool is at the level, on the way that is being added.
};

}  // namespace burin
