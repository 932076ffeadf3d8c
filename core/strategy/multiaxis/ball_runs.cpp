#include "core/strategy/multiaxis/ball_runs.h"

#include "core/base/parallel.h"

namespace burin {
namespace {

constexpr std::size_t kPlacesPerCone = 3;
/// With fewer directions in common than this, a place gets a cone of its own.
constexpr std::size_t kFewestInCommon = 6;

std::optional<Vec3> restingNear(const BallSpace& space, const Vec3& place, double spacing) {
    const double lowest = space.machining().bottom + space.radius();
    const std::optional<Vec3> centre = space.settled(place, true);
    if (!centre || centre->z() < lowest - spacing / 2) return std::nullopt;
    const Vec3 raised = withZ(xy(*centre), std::max(centre->z(), lowest));
    return raised == *centre || space.settled(raised, false) == raised ? raised : *centre;
}

/// Empty where there is no centre.
std::vector<AxisChoices> choicesAt(const BallSpace& space, std::span<const std::optional<Vec3>> centres, double spacing,
                                   const Context& context) {
    std::vector<AxisChoices> choices(centres.size());
    const std::span<const Vec3> directions = space.table().directions();
    parallelRuns((centres.size() + kPlacesPerCone - 1) / kPlacesPerCone, 32, context.stage(0, 0.8),
                 [&](std::size_t begin, std::size_t end) {
                     for (std::size_t i = begin * kPlacesPerCone; i < end * kPlacesPerCone; i += kPlacesPerCone)
                         if (const std::optional<Vec3>& centre = centres[i])
                             choices[i] = space.choicesAt(*centre, directions);
                 });
    parallelRuns(centres.size(), 96, context.stage(0.8, 1), [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            const std::size_t before = i - i % kPlacesPerCone, after = before + kPlacesPerCone;
            const std::optional<Vec3>& centre = centres[i];
            if (i == before || !centre) continue;
            const auto isNear = [&](std::size_t k) {
                return k < centres.size() && centres[k] &&
                       (centres[k].value_or(*centre) - *centre).norm() < 2.5 * spacing;
            };
            if (isNear(before) && isNear(after)) {
                choices[i] = space.choicesAt(*centre, {});
                choices[i].free = choices[before].free & choices[after].free;
            }
            if (choices[i].free.count() < kFewestInCommon) choices[i] = space.choicesAt(*centre, directions);
        }
    });
    return choices;
}

void aim(BallRun& run, const AxisAim& wanted) {
    constexpr std::size_t kEachWay = 2;
    for (std::size_t i = 0; i < run.centres.size(); ++i) {
        const Vec3 travel =
            run.centres[std::min(i + kEachWay, run.centres.size() - 1)] - run.centres[i - std::min(i, kEachWay)];
        run.choices[i].wanted = wanted.at(run.centres[i], run.choices[i].normal, travel);
    }
}

}  // namespace

std::vector<BallRun> runsAlong(const BallSpace& space, const std::vector<Pass>& passes, double spacing,
                               std::vector<Vec3>& missed, const Context& context) {
    Pass places;
    for (const Pass& pass : passes) places.insert(places.end(), pass.begin(), pass.end());
    std::vector<std::optional<Vec3>> centres(places.size());
    parallelRuns(places.size(), 256, context.stage(0, 0), [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) centres[i] = restingNear(space, places[i], spacing);
    });
    std::vector<AxisChoices> choices = choicesAt(space, centres, spacing, context);
    std::vector<BallRun> runs;
    for (std::size_t i = 0; i < places.size(); ++i) {
        const Vec3 centre = centres[i].value_or(places[i]);
        if (choices[i].free.count() == 0) {
            missed.push_back(centre);
            continue;
        }
        const double gap = runs.empty() ? kInfinity : (runs.back().centres.back() - centre).norm();
        if (gap < spacing / 3) continue;
        if (gap > 3.5 * spacing) runs.emplace_back();
        runs.back().centres.push_back(centre);
        runs.back().choices.push_back(std::move(choices[i]));
    }
    for (BallRun& run : runs) aim(run, space.setting().aim);
    return runs;
}

}  // namespace burin
