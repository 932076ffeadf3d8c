// Where adaptive passes have no room to turn: necks hardly wider than the cutter, and acute corners.
#pragma once

#include "core/strategy/adaptive/level_map.h"
#include "core/toolpath/move.h"

namespace burin {

class Necks {
public:
    /// `border` is that of the map's area. Stock no thicker than `skin` does not count. The map must outlive this.
    Necks(const LevelMap& map, std::span<const Pass> border, double skin);

    /// The nearest stretch of the border that runs from cleared ground through stock, until it is out of the stock or
    /// there is room for steered passes again. No stretch is given twice.
    std::optional<Polyline2> next(const Vec2& near);

private:
    struct Station {
        Vec2 at;
        bool given = false;
    };

    bool isBuried(const Station& station) const;
    bool hasRoomBeside(const Vec2& from, const Vec2& to) const;

    const LevelMap& map_;
    double skin_;
    std::vector<std::vector<Station>> loops_;
};

}  // namespace burin
