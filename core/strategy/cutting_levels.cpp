#include "core/strategy/cutting_levels.h"

#include "core/strategy/level_contours.h"

namespace burin {

std::vector<double> cuttingLevels(const Machining& machining, double top, std::vector<double> floors, double stepdown) {
    checkedCount((top - machining.bottom) / stepdown, "levels", "the stepdown or scallop");
    for (double& floor : floors) floor += machining.allowance;
    std::erase_if(floors, [&](double floor) { return floor < machining.bottom; });
    floors.push_back(machining.bottom);
    std::ranges::sort(floors, std::greater());

    std::vector<double> levels;
    for (const double floor : floors) {
        const double level = floor + (machining.part != nullptr ? floorLift(machining.pathTolerance()) : 0);
        if (level > top - machining.pathTolerance()) continue;
        const auto count = std::size_t(std::ceil((top - level) / stepdown - 1e-9));
        for (std::size_t i = 1; i <= count; ++i) levels.push_back(std::lerp(top, level, double(i) / double(count)));
        top = level;
    }
    return levels;
}

}  // namespace burin
