#include "core/planner/hole_plan.h"

#include <map>
#include <set>

#include "core/base/number.h"
#include "core/operations/feature_settings.h"
#include "core/strategy/holes/bore.h"

namespace burin {
namespace {

/// In degrees. A sharper cone spots, and does not drill.
constexpr double kSharpestDrill = 100;

std::string sizeText(double diameter) { return formatNumber(diameter, 3); }

/// A spot drill if there is one, or else a chamfer cutter.
KitTool* spotterOf(std::vector<KitTool>& kit) {
    std::vector<KitTool*> cones = toolsWhere(kit, [](const Tool& tool) {
        return tool.shape == ToolShape::Cone && tool.angle >= 60 && tool.angle <= kSharpestDrill &&
               tool.flatTipDiameter == 0;
    });
    return cones.empty()
               ? nullptr
               : std::ranges::max(cones, {}, [](const KitTool* cone) { return cone->longest.use == ToolUse::Drill; });
}

Value listOf(const std::set<std::string>& sizes) {
    return sizes.empty() ? Value() : Value(fmt::format("{}", fmt::join(sizes, ", ")));
}

}  // namespace

HolePlan::HolePlan(const Job& job, const Surface& part, std::span<const Survey> surveys, std::vector<KitTool>& kit,
                   std::span<KitTool* const> mills, const Context& context)
    : job_(job), surveys_(surveys), kit_(kit), mills_(mills), drilled_(part.mesh().triangles.size()) {
    for (Hole& hole : findHoles(part, context)) recipes_.push_back({std::move(hole)});
    for (std::size_t setup = 0; setup < surveys.size(); ++setup) {
        const Vec3 up = surveys[setup].toPart().col(2);
        for (Recipe& recipe : recipes_) {
            const Hole& hole = recipe.hole;
            if (!hole.opensToward(up)) continue;
            recipe.facesATool = true;
            if (!recipe.setup && choose(setup, recipe, context)) {
                recipe.setup = setup;
                chooseThreader(recipe, context);
            }
            if (!recipe.setup || recipe.sink != nullptr || hole.sinkDiameter == 0 || hole.axis.dot(up) < 0) continue;
            const HolePlace place = placeIn(setup, hole);
            for (KitTool* const cone : toolsWhere(kit, [&](const Tool& tool) {
                     return tool.shape == ToolShape::Cone && tool.flatTipDiameter < hole.diameter &&
                            std::abs(tool.angle - hole.sinkAngle) < 1 && tool.diameter >= hole.sinkDiameter - 1e-3;
                 }))
                if (surveys[setup].restingHeight(place.at, cone->longest, place.bottom, context) < place.top)
                    std::tie(recipe.sink, recipe.sinkSetup) = std::pair(cone, setup);
        }
    }
    for (const Recipe& recipe : recipes_) {
        if (recipe.sink != nullptr)
            for (const std::uint32_t triangle : recipe.hole.sink) drilled_[triangle] = true;
        if (recipe.drill == nullptr || !recipe.mills.empty()) continue;
        for (const std::vector<std::uint32_t>* const some : {&recipe.hole.triangles, &recipe.hole.point})
            for (const std::uint32_t triangle : *some) drilled_[triangle] = true;
    }
}

HolePlace HolePlan::placeIn(std::size_t setup, const Hole& hole) const {
    const Eigen::Matrix3d toSetup = surveys_[setup].toPart().transpose();
    return placeOf(
        {.top = toSetup * hole.top, .axis = toSetup * hole.axis, .diameter = hole.diameter, .depth = hole.depth});
}

/// Whether its full diameter gets to the hole's end, or a drill's point to a flat bottom.
bool HolePlan::reaches(std::size_t setup, const Hole& hole, const Tool& tool, const Context& context) const {
    const HolePlace place = placeIn(setup, hole);
    Tool slim = tool;
    slim.diameter = std::min(tool.diameter, hole.clearDiameter - 0.05 + 1.1 * tool.pitch);
    if (slim.diameter < tool.diameter / 2) return false;
    if (slim.shankDiameter <= tool.diameter) slim.shankDiameter = 0;
    const Profile cutter = assemblyOf(slim)[0];
    const double point = hole.through ? cutter.rise(cutter.radius) : 0;
    if (!tool.mills() && tool.fluteLength > 0 && tool.fluteLength < hole.depth + cutter.rise(cutter.radius) + 1)
        return false;
    const double slack = tool.mills() ? 0.05 : std::max(0.05, hole.through ? 0 : hole.diameter / 4);
    return surveys_[setup].restingHeight(place.at, slim, place.bottom - point - 1, context) <=
           place.bottom - point + slack;
}

KitTool* HolePlan::nearestSize(std::size_t setup, const Hole& hole, ToolUse use, double least, double most,
                               const Context& context) const {
    KitTool* best = nullptr;
    const auto misfit = [&](const Tool& tool) { return std::abs(tool.diameter - hole.diameter); };
    for (KitTool& each : kit_) {
        const Tool& tool = each.longest;
        if (tool.use != use || tool.diameter < least || tool.diameter > most ||
            (use == ToolUse::Drill && tool.angle <= kSharpestDrill))
            continue;
        if ((best == nullptr || misfit(tool) < misfit(best->longest)) && reaches(setup, hole, tool, context))
            best = &each;
    }
    return best;
}

bool HolePlan::choose(std::size_t setup, Recipe& recipe, const Context& context) const {
    const Hole& hole = recipe.hole;
    const double size = hole.diameter;
    const auto drillOf = [&](double least, double most) {
        return nearestSize(setup, hole, ToolUse::Drill, least, most, context);
    };
    for (KitTool* const mill : mills_)
        if (kSmallestBore * mill->longest.diameter <= hole.clearDiameter &&
            reaches(setup, hole, mill->longest, context))
            recipe.mills.push_back(mill);
    if (hole.flatBottom && !recipe.mills.empty()) return true;
    // A reamer that the user gives is meant to be used.
    if (job_.plan.flag("ream") || job_.plan.text("tools") != "library") {
        recipe.reamer = nearestSize(setup, hole, ToolUse::Reamer, size - 0.02, size + drillOversizeIn(job_), context);
        if (recipe.reamer != nullptr) recipe.drill = drillOf(0.93 * size, 0.98 * size);
        if (recipe.drill == nullptr) recipe.reamer = nullptr;
    }
    if (recipe.drill == nullptr) recipe.drill = drillOf(size - kDrillUndersize, size + drillOversizeIn(job_));
    if (recipe.drill != nullptr) {
        recipe.mills.clear();
        return true;
    }
    // A drill opens a deep hole far sooner than a helix does. With no mill either, it comes nearest.
    if (recipe.mills.empty() || (!hole.flatBottom && hole.depth > size))
        recipe.drill = drillOf(0.8 * size, size - (recipe.mills.empty() ? 0 : 0.1));
    recipe.finished = !recipe.mills.empty();
    return recipe.drill != nullptr || !recipe.mills.empty();
}

/// A hole is meant for a thread when it has that thread's tapping size.
void HolePlan::chooseThreader(Recipe& recipe, const Context& context) const {
    constexpr double kOffTappingSize = 0.09;
    const std::string& threads = job_.plan.text("threading");
    const std::size_t setup = recipe.setup.value();
    const Hole& hole = recipe.hole;
    if (threads == "none" || recipe.reamer != nullptr) return;
    for (KitTool& each : kit_) {
        const Tool& tool = each.longest;
        const bool taps = threads == "tap" && tool.use == ToolUse::Tap &&
                          std::abs(tool.diameter - tool.pitch - hole.diameter) < kOffTappingSize &&
                          tool.bodyDiameter() < hole.diameter;
        const bool mills = threads == "mill" && tool.use == ToolUse::ThreadMill && tool.diameter < hole.diameter &&
                           std::abs(std::remainder(hole.diameter + tool.pitch, 2)) < kOffTappingSize;
        if (recipe.threader == nullptr && (taps || mills) && reaches(setup, hole, tool, context))
            recipe.threader = &each;
    }
}

std::vector<HolePlace> HolePlan::drilledIn(std::size_t setup) const {
    std::vector<HolePlace> places;
    for (const Recipe& recipe : recipes_)
        if (recipe.drill != nullptr && recipe.setup >= setup &&
            recipe.hole.opensToward(surveys_[setup].toPart().col(2)))
            places.push_back(placeIn(setup, recipe.hole));
    return places;
}

Value HolePlan::diametersToSkip(std::size_t setup, const Tool& rougher) const {
    std::set<std::string> sizes;
    for (const HolePlace& place : drilledIn(setup)) sizes.insert(sizeText(place.diameter));
    // The list is by size, so one that is also bored from solid cannot be on it.
    for (const Recipe& recipe : recipes_)
        if (recipe.drill == nullptr && recipe.setup == setup) sizes.erase(sizeText(recipe.hole.diameter));
    if (rougher.shape == ToolShape::Ball && drilledIn(setup).empty())
        for (const Recipe& recipe : recipes_)
            if (recipe.setup == setup && !recipe.mills.empty() &&
                recipe.hole.clearDiameter < 1.3 * recipe.mills[0]->longest.diameter)
                sizes.insert(sizeText(recipe.hole.diameter));
    return listOf(sizes);
}

/// For the holes that it takes, if there are any.
void HolePlan::addStep(Step step, const std::function<bool(const Recipe&)>& takes, std::vector<Step>& steps,
                       const Context& context) const {
    constexpr double kSpare = 3;
    std::set<std::string> sizes;
    std::vector<Vec3> tips;
    const Tool& tool = step.tool->longest;
    const bool shallow = tool.shape == ToolShape::Cone && tool.angle <= kSharpestDrill;
    double aside = 0;
    for (const Recipe& recipe : recipes_) {
        if (!takes(recipe)) continue;
        const HolePlace place = placeIn(step.setup, recipe.hole);
        sizes.insert(sizeText(place.diameter));
        tips.push_back(
            withZ(place.at, (shallow ? place.top : place.bottom) - std::min(tool.diameter, place.diameter) / 2));
        aside = std::max(aside, (place.diameter - tool.diameter) / 2);
    }
    if (sizes.empty()) return;
    step.tool->needed =
        std::max(step.tool->needed,
                 surveys_[step.setup].greatestRise(tips, step.tool->holderBodies(aside + kSpare), context) + kSpare);
    step.values.emplace_back("diameters", listOf(sizes));
    if (!shallow && sizes.size() == 1)
        step.name += " Ø" + (tool.use == ToolUse::Drill ? sizeText(tool.diameter) : *sizes.begin());
    steps.push_back(std::move(step));
}

void HolePlan::addBoringMills(std::size_t setup, std::vector<KitTool*>& mills) const {
    for (const Recipe& recipe : recipes_)
        if (recipe.setup == setup && !recipe.mills.empty() &&
            std::ranges::find_first_of(recipe.mills, mills) == recipe.mills.end())
            mills.push_back(recipe.mills[0]);
}

void HolePlan::addDrilling(std::size_t setup, std::vector<Step>& steps, const Context& context) {
    const auto stepOf = [&](KitTool* tool, const char* name, const char* cycle) {
        return Step{
            .setup = setup, .kind = "holes", .tool = tool, .name = name, .values = {{"cycle", std::string(cycle)}}};
    };
    if (KitTool* const spotter = spotterOf(kit_)) {
        const auto spots = [&](const Recipe& recipe) {
            if (recipe.setup != setup || recipe.drill == nullptr) return false;
            const HolePlace place = placeIn(setup, recipe.hole);
            return surveys_[setup].restingHeight(place.at, spotter->longest, place.bottom, context) < place.top;
        };
        addStep(stepOf(spotter, "Spot", "spot"), spots, steps, context);
    }
    for (KitTool& tool : kit_)
        addStep(
            stepOf(&tool, "Drill", "auto"),
            [&](const Recipe& recipe) { return recipe.setup == setup && recipe.drill == &tool; }, steps, context);
}

void HolePlan::addBoring(std::size_t setup, KitTool& mill, std::vector<Step>& steps, const Context& context) {
    const auto bores = [&](const Recipe& recipe) {
        return recipe.setup == setup && !recipe.bored && std::ranges::count(recipe.mills, &mill) > 0;
    };
    addStep({.setup = setup, .kind = "bore", .tool = &mill, .name = "Bore"}, bores, steps, context);
    for (Recipe& recipe : recipes_) recipe.bored |= bores(recipe);
}

bool HolePlan::isInBore(std::size_t setup, const Vec3& at) const {
    return std::ranges::any_of(recipes_, [&](const Recipe& recipe) {
        if (recipe.setup != setup || !recipe.bored || recipe.hole.diameter - recipe.hole.clearDiameter > 0.04)
            return false;
        const HolePlace place = placeIn(setup, recipe.hole);
        return (xy(at) - place.at).norm() < place.diameter / 2 && at.z() < place.top + 0.01 &&
               at.z() > place.bottom - 0.01;
    });
}

void HolePlan::addBoringByBall(std::size_t setup, KitTool& ball, std::vector<Step>& steps, const Context& context) {
    constexpr double kRampOfBall = 10;
    const Tool& tool = ball.longest;
    const auto bores = [&](const Recipe& recipe) {
        const double ratio = recipe.hole.clearDiameter / tool.diameter;
        return !recipe.setup && !recipe.bored && recipe.hole.opensToward(surveys_[setup].toPart().col(2)) &&
               ratio >= kSmallestBore && ratio < 1.4;
    };
    if (tool.shape != ToolShape::Ball) return;
    addStep({.setup = setup,
             .kind = "bore",
             .tool = &ball,
             .name = "Bore",
             .values = {{"ramp_angle", kRampOfBall}, {"stepdown", stepoverFor(tool, job_.plan.number("scallop"))}}},
            bores, steps, context);
    for (Recipe& recipe : recipes_) recipe.bored |= bores(recipe);
}

void HolePlan::addLastCuts(std::size_t setup, std::vector<Step>& steps, const Context& context) {
    for (KitTool& tool : kit_)
        addStep(
            {.setup = setup,
             .kind = "holes",
             .tool = &tool,
             .name = "Countersink",
             .values = {{"cycle", std::string("countersink")}}},
            [&](const Recipe& recipe) { return recipe.sinkSetup == setup && recipe.sink == &tool; }, steps, context);
    for (KitTool& tool : kit_) {
        const ToolUse use = tool.longest.use;
        addStep(
            {.setup = setup,
             .kind = use == ToolUse::ThreadMill ? "bore" : "holes",
             .tool = &tool,
             .name = use == ToolUse::Reamer ? "Ream"
                     : use == ToolUse::Tap  ? "Tap"
                                            : "Thread"},
            [&](const Recipe& recipe) {
                return recipe.setup == setup && (recipe.reamer == &tool || recipe.threader == &tool);
            },
            steps, context);
    }
}

std::vector<std::string> HolePlan::lacking() const {
    std::map<std::string, std::vector<const Recipe*>> bySize;
    for (const Recipe& recipe : recipes_)
        if (recipe.facesATool && (!recipe.setup || !recipe.finished))
            bySize[sizeText(recipe.hole.diameter)].push_back(&recipe);
    std::vector<std::string> notes;
    for (const auto& [size, some] : bySize) {
        const Recipe& deepest = *std::ranges::max(some, {}, [](const Recipe* recipe) { return recipe->hole.depth; });
        notes.push_back(fmt::format(
            "No tool finishes {} of Ø{}, {} deep{}. It takes a Ø{} drill that reaches {} mm into {}.",
            some.size() == 1 ? "the hole" : fmt::format("{} holes", some.size()), size,
            formatNumber(deepest.hole.depth, 1),
            deepest.drill != nullptr ? "; the plan drills Ø" + sizeText(deepest.drill->longest.diameter) : "", size,
            std::ceil(deepest.hole.depth + deepest.hole.diameter / 3 + 1), some.size() == 1 ? "it" : "them"));
    }
    return notes;
}

}  // namespace burin
