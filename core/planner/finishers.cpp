#include "core/planner/finishers.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/planner/tool_chain.h"

namespace burin {
namespace {

/// The share of the reachable surface that is worth a smaller finishing tool.
constexpr double kWorthATool = 0.001;

/// The share of its time that finishing spends on new material.
constexpr double kFinishingEfficiency = 0.75;

using PointSet = Eigen::Array<bool, Eigen::Dynamic, 1>;

/// The nearest that the tool comes to finishing a point, in any set-up.
Miss bestAt(const Finishers::Finisher& finisher, std::size_t point) {
    Miss best = Miss::Hidden;
    for (const std::vector<Miss>& inSetup : finisher.misses) best = std::max(best, inSetup[point]);
    return best;
}

PointSet pointsWith(const Finishers::Finisher& finisher, Miss miss) {
    return PointSet::NullaryExpr(std::ssize(finisher.misses[0]),
                                 [&](Eigen::Index i) { return bestAt(finisher, std::size_t(i)) == miss; });
}

}  // namespace

Finishers::Finishers(std::span<const Survey> surveys, std::span<const SurfacePoint> points,
                     const std::vector<bool>& bare, std::vector<KitTool>& kit, double areaOfPoint, double scallop,
                     const Context& context)
    : surveys_(surveys), points_(points), areaOfPoint_(areaOfPoint), scallop_(scallop) {
    for (KitTool* const tool : finishersOf(kit)) all_.push_back({tool});
    for (const Survey& survey : surveys) {
        context.report(double(all_[0].misses.size()) / double(surveys.size()));
        for (Finisher& finisher : all_)
            finisher.misses.push_back(survey.misses(points, finisher.tool->longest, context.stage(0, 0)));
        survey.release();
    }
    PointSet touched = PointSet::Zero(std::ssize(points));
    for (const Finisher& finisher : all_) touched = touched || pointsWith(finisher, Miss::None);
    reachable_ = double(touched.count()) * areaOfPoint;
    if (reachable_ == 0)
        throw InputError("none of the tools can touch the part anywhere; check its unit and the fixtures");
    choose(bare);
}

double Finishers::rateOf(const KitTool& tool) const {
    return stepoverFor(tool.longest, scallop_) * tool.data.feed * kFinishingEfficiency;
}

void Finishers::choose(const std::vector<bool>& bare) {
    const PointSet covered =
        PointSet::NullaryExpr(std::ssize(bare), [&](Eigen::Index i) { return !bare[std::size_t(i)]; });
    const auto areaOf = [&](const PointSet& some) { return double(some.count()) * areaOfPoint_; };
    const double slack = kWorthATool * reachable_;
    const PointSet ofSmallest = pointsWith(all_.back(), Miss::None) && covered;

    std::vector<const Finisher*> tools;
    std::vector<PointSet> reached;
    std::vector<ToolOffer> offers;
    PointSet soFar = PointSet::Zero(covered.size());
    for (const Finisher& finisher : all_) {
        const PointSet own = pointsWith(finisher, Miss::None) && covered;
        // What a holder leaves is whole faces, and a second tool would leave a seam across them.
        const bool heldOff = areaOf(pointsWith(finisher, Miss::Holder) && ofSmallest) > slack;
        if (heldOff && areaOf(own && !ofSmallest) <= slack) continue;
        tools.push_back(&finisher);
        reached.push_back(own);
        soFar = soFar || own;
        offers.push_back({areaOf(soFar), rateOf(*finisher.tool)});
    }
    const auto reachOf = [&](std::span<const std::size_t> chain) {
        PointSet together(covered.size());
        for (Eigen::Index point = 0; point < together.size(); ++point)
            together[point] = std::ranges::any_of(chain, [&](std::size_t i) { return reached[i][point]; });
        return areaOf(together);
    };
    const double most = areaOf(soFar), spared = std::min(slack, most / 2);
    std::vector<std::size_t> chain =
        withEnoughReach(quickestChain(offers, most, spared), tools.size(), most, spared, reachOf);
    if (chain.empty()) chain.push_back(tools.size() - 1);
    // Rest finishing knows only what a ball leaves.
    if (tools[0]->tool->longest.shape != ToolShape::Ball)
        chain = {std::ranges::max(chain, {}, [&](std::size_t i) { return reached[i].count(); })};
    for (const std::size_t i : chain) chosen_.push_back(*tools[i]);
}

std::optional<ShortTool> Finishers::blameLength(std::vector<Miss>& misses, double margin,
                                                const Context& context) const {
    const Finisher* worst = nullptr;
    std::vector<std::size_t> left;
    for (const Finisher& finisher : all_) {
        std::vector<std::size_t> own;
        for (std::size_t i = 0; i < misses.size(); ++i) {
            if ((misses[i] != Miss::TooTight && misses[i] != Miss::Holder) || bestAt(finisher, i) != Miss::Holder)
                continue;
            misses[i] = Miss::Holder;
            own.push_back(i);
        }
        if (own.size() <= left.size()) continue;
        worst = &finisher;
        left = std::move(own);
    }
    if (worst == nullptr) return std::nullopt;

    ShortTool found{worst->tool->label(), worst->tool->longest};
    for (std::size_t setup = 0; setup < surveys_.size() && !left.empty(); ++setup) {
        std::vector<Vec3> tips;
        std::erase_if(left, [&](std::size_t i) {
            const bool here = worst->misses[setup][i] == Miss::Holder;
            if (here) tips.push_back(surveys_[setup].tipFor(points_[i], found.tool));
            return here;
        });
        if (tips.empty()) continue;
        const double rise = surveys_[setup].greatestRise(tips, worst->tool->holderBodies(margin), context);
        found.needed = std::max(found.needed, rise + margin);
        surveys_[setup].release();
    }
    // Where a wide shank is in the way, no stick-out helps.
    return found.needed > found.tool.stickout ? std::optional(found) : std::nullopt;
}

}  // namespace burin
