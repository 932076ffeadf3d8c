#pragma once

#include "core/planner/kit.h"
#include "core/planner/uncut.h"

namespace burin {

/// What each finishing tool of a kit reaches in each set-up, and the succession that pays.
class Finishers {
public:
    struct Finisher {
        KitTool* tool;
        std::vector<std::vector<Miss>> misses;  ///< For each set-up and point.
    };

    /// `bare` marks the points on the stock's own faces, which take no tool. Throws InputError when no tool touches.
    Finishers(std::span<const Survey> surveys, std::span<const SurfacePoint> points, const std::vector<bool>& bare,
              std::vector<KitTool>& kit, double areaOfPoint, double scallop, const Context& context);

    /// The largest first. There is at least one.
    const std::vector<Finisher>& chosen() const { return chosen_; }

    /// The area that any of the tools touches.
    double reachable() const { return reachable_; }

    /// The area that the tool finishes in a minute.
    double rateOf(const KitTool& tool) const;

    /// Blames the holder, in `misses`, wherever a tool that was not chosen would fit but for its length. Gives the tool
    /// that is held off the most of all that, with the stick-out that would keep its holder `margin` off the part.
    std::optional<ShortTool> blameLength(std::vector<Miss>& misses, double margin, const Context& context) const;

private:
    void choose(const std::vector<bool>& bare);

    std::span<const Survey> surveys_;
    std::span<const SurfacePoint> points_;
    double areaOfPoint_, scallop_, reachable_ = 0;
    std::vector<Finisher> all_, chosen_;
};

}  // namespace burin
