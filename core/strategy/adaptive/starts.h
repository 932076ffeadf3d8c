// Where the next adaptive pass can begin.
#pragma once

#include "core/strategy/adaptive/steering.h"

namespace burin {

class PassStarts {
public:
    /// Stock no thicker than `skin` is left. The map must outlive this.
    PassStarts(const LevelMap& map, const Region& area, double skin);

    struct Start {
        Course course;
        int scale = 0;
        int* attempts =
            nullptr;  ///< Raise it when the pass gets nowhere. The place is then tried finer, and at last not.
    };

    /// Where a cleared stretch of the area's border runs into stock; the nearest such place.
    std::optional<Start> onBorder(const Vec2& near);
    /// Beside any other stock that is left; the nearest such place.
    std::optional<Start> inTheOpen(const Vec2& near);
    /// The middle of the stock that has the most room round it.
    std::optional<Vec2> forHelix(double leastRoom) const;

    /// Tells that the map has been cut within this box, or a cutter's diameter of it.
    void noteCut(const Box2& box);

private:
    struct Station {
        Course course;
        bool clear = false;
        int attempts = 0;
    };

    Start startBefore(std::vector<Station>& loop, std::size_t blocked) const;
    std::optional<Course> besideStock(const Vec2& edge) const;

    const LevelMap& map_;
    double skin_, spacing_;
    std::vector<std::vector<Station>> loops_;  ///< Just inside the border, with the wall on their right.
    std::vector<Vec2> edge_;                   ///< Of the stock, as it last was.
    std::vector<Vec2> tried_;
    bool edgeIsStale_ = true;
    int openAttempts_ = 0;
};

}  // namespace burin
