// Cutting along contours, level by level, with tabs that keep the cut-out held.
#pragma once

#include "core/strategy/strategy.h"

namespace burin {

struct TabSettings {
    int count = 0;             ///< For each closed pass.
    std::vector<Vec2> places;  ///< In place of the count: each goes on the nearest pass.
    double width = 5, height = 1.5;
};

/// The middles of the tabs, as the distances along each pass, ascending. They keep to straight stretches where they
/// can, and a loop round no more than the cutter's width gets none.
std::vector<std::vector<double>> placeTabs(std::span<const Pass> passes, const TabSettings& tabs, double diameter);

struct ContourSettings {
    double stepdown = 0, rampAngle = 3;
    bool climb = true;
    TabSettings tabs;
};

/// From the top of the stock to `machining.bottom`. The passes climb. Throws InputError where the cutter would meet
/// the part or a fixture. Needs `machining.stock`.
StrategyResult planContour(const Machining& machining, std::span<const Pass> passes, const ContourSettings& settings,
                           const Context& context = {});

}  // namespace burin
