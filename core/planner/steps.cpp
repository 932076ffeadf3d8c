#include "core/planner/steps.h"

#include <algorithm>
#include <ranges>

#include "core/base/error.h"
#include "core/pipeline/job_stock.h"
#include "core/planner/tool_chain.h"
#include "core/stock/standing_stock.h"

namespace burin {
namespace {

/// The share of the reachable surface that is worth a smaller finishing tool, and an operation of one that is there.
constexpr double kWorthATool = 0.001;
constexpr double kWorthAnOperation = 0.0002;

/// The shares of their time that roughing and finishing spend on new material.
constexpr double kRoughingEfficiency = 0.6;
constexpr double kFinishingEfficiency = 0.75;

constexpr double kSpareStickout = 2;

using Misses = std::vector<Miss>;

class StepChooser {
public:
    StepChooser(const Job& job, const Workpiece& workpiece, std::span<const Survey> surveys,
                std::span<const SurfacePoint> points, std::vector<KitTool>& kit)
        : surveys_(surveys),
          points_(points),
          kit_(kit),
          stock_(stockOf(job, workpiece)),
          allowance_(job.plan.number("allowance")),
          scallop_(job.plan.number("scallop")),
          areaOfPoint_(workpiece.surface->report().area / double(points.size())) {
        steps_.misses.assign(points.size(), Miss::Hidden);
        if (stock_ && surveys.size() > 1) left_.emplace(*stock_);
    }

    Steps choose(const Context& context) {
        chooseFinishers(context.stage(0, 0.3));
        for (setup_ = 0; setup_ < surveys_.size(); ++setup_) {
            const double share = 0.7 / double(surveys_.size());
            planSetup(context.stage(0.3 + share * double(setup_), 0.3 + share * double(setup_ + 1)));
            surveys_[setup_].release();
        }
        return std::move(steps_);
    }

private:
    struct Finisher {
        KitTool* tool;
        std::vector<Misses> misses;  ///< For each set-up.
    };
    struct Share {
        KitTool* tool;
        double restOf;
        std::vector<SurfacePoint> points;
    };

    double finishingRate(const KitTool& tool) const {
        return stepoverFor(tool.longest, scallop_) * tool.data.feed * kFinishingEfficiency;
    }

    /// The area that `smaller` reaches, and from which only the holder keeps `larger`.
    double areaHeldOff(const Finisher& larger, const Finisher& smaller) const {
        double area = 0;
        for (std::size_t i = 0; i < points_.size(); ++i) {
            const auto best = [i](const Finisher& finisher) {
                return std::ranges::max(finisher.misses |
                                        std::views::transform([i](const Misses& in) { return in[i]; }));
            };
            if (best(larger) == Miss::Holder && best(smaller) == Miss::None) area += areaOfPoint_;
        }
        return area;
    }

    void chooseFinishers(const Context& context) {
        std::vector<Finisher> all;
        std::vector<ToolOffer> offers;
        const std::vector<KitTool*> tools = finishersOf(kit_);
        for (KitTool* const tool : tools) all.push_back({tool});
        for (const Survey& survey : surveys_) {
            context.report(double(all[0].misses.size()) / double(surveys_.size()));
            for (Finisher& finisher : all)
                finisher.misses.push_back(survey.misses(points_, finisher.tool->longest, context.stage(0, 0)));
            survey.release();
        }
        for (const Finisher& finisher : all) {
            double area = 0;
            for (std::size_t i = 0; i < points_.size(); ++i)
                if (std::ranges::any_of(finisher.misses, [&](const Misses& in) { return in[i] == Miss::None; }))
                    area += areaOfPoint_;
            offers.push_back({area, finishingRate(*finisher.tool)});
        }
        reachable_ = std::ranges::max(offers, {}, &ToolOffer::reach).reach;
        if (reachable_ == 0)
            throw InputError("none of the tools can touch the part anywhere; check its unit and the fixtures");
        // Rest finishing takes up what was too tight for the ball before it, but not what its holder kept it from.
        for (std::size_t k = all.size() - 1; k-- > 0;) {
            if (offers[k].reach == reachable_ || areaHeldOff(all[k], all.back()) <= kWorthATool * reachable_) continue;
            all.erase(all.begin() + std::ptrdiff_t(k));
            offers.erase(offers.begin() + std::ptrdiff_t(k));
        }
        for (const std::size_t i : quickestChain(offers, reachable_, kWorthATool * reachable_))
            finishers_.push_back(all[i]);
        // Rest finishing knows only what a ball leaves.
        if (tools[0]->longest.shape != ToolShape::Ball) finishers_.erase(finishers_.begin(), finishers_.end() - 1);
        steps_.smallest = finishers_.back().tool;
    }

    /// The points that each finishing tool is the first to reach in this set-up.
    std::vector<Share> takeShares() {
        std::vector<Share> shares;
        for (std::size_t k = 0; k < finishers_.size(); ++k) {
            const Misses& misses = finishers_[k].misses[setup_];
            Share share{finishers_[k].tool, k > 0 ? finishers_[k - 1].tool->longest.diameter : 0};
            for (std::size_t i = 0; i < points_.size(); ++i)
                if (misses[i] == Miss::None && steps_.misses[i] != Miss::None) share.points.push_back(points_[i]);
            const bool worth = double(share.points.size()) * areaOfPoint_ > kWorthAnOperation * reachable_;
            for (std::size_t i = 0; i < points_.size(); ++i)
                if (worth || misses[i] != Miss::None) steps_.misses[i] = std::max(steps_.misses[i], misses[i]);
            if (worth) shares.push_back(std::move(share));
        }
        return shares;
    }

    void planSetup(const Context& context) {
        const std::vector<Share> shares = takeShares();
        if (shares.empty()) return;
        const std::size_t first = steps_.list.size();
        if (stock_) planRoughing(shares, context.stage(0, 0.9));
        if (stock_) planFloors(first, shares[0]);
        for (const Share& share : shares) {
            steps_.list.push_back({setup_, "auto", share.tool, share.restOf > 0, 1e6, share.restOf});
            std::vector<Vec3> tips;
            for (const SurfacePoint& point : share.points)
                tips.push_back(surveys_[setup_].tipFor(point, share.tool->longest));
            // The points lie apart, and the holder keeps off the stock by whole squares of its map.
            const double aside = 2 * std::sqrt(areaOfPoint_) + share.tool->longest.diameter;
            needStickout(*share.tool, tips, aside, std::sqrt(areaOfPoint_) + (stock_ ? lastStepdown_ : 0),
                         context.stage(1, 1));
        }
    }

    void needStickout(KitTool& tool, std::span<const Vec3> tips, double aside, double above,
                      const Context& context) const {
        const double margin = Machining().holderClearance + allowance_ + (left_ && setup_ > 0 ? left_->skin() : 0);
        const double rise = surveys_[setup_].greatestRise(tips, tool.holder / 2 + margin + aside, context);
        tool.needed = std::max(tool.needed, rise + above + margin + kSpareStickout);
    }

    double areaWhere(const Share& share, double leastRise, double mostRise) const {
        const Vec3 up = surveys_[setup_].toPart().col(2);
        return areaOfPoint_ * double(std::ranges::count_if(share.points, [&](const SurfacePoint& point) {
                   return std::abs(point.normal.dot(up)) >= leastRise && std::abs(point.normal.dot(up)) <= mostRise;
               }));
    }

    /// Enough roughing that the finishing tools never meet much more than the allowance and low steps.
    void planRoughing(std::span<const Share> shares, const Context& context) {
        const Survey& survey = surveys_[setup_];
        if (setup_ > 0) left_->beginSetup(survey.toPart(), context);
        const Stock& stock = setup_ > 0 ? left_->atStart() : *stock_;
        const double skin = setup_ > 0 ? left_->skin() : 0;
        const double finest = shares.back().tool->longest.diameter;
        std::vector<KitTool*> tools = roughersOf(kit_);
        const auto fine = std::ranges::find_if(
            tools, [&](const KitTool* tool) { return tool->longest.diameter <= kRougherPerFinisher * finest; });
        if (fine != tools.end()) tools.erase(fine + 1, tools.end());

        StockMap standing(stock, tools[0]->longest.diameter / 2);
        std::vector<StockMap> maps;
        std::vector<ToolOffer> offers;
        for (const KitTool* const tool : tools) {
            context.report(double(maps.size()) / double(tools.size()));
            maps.push_back(survey.roughed(standing, tool->longest, allowance_, context.stage(0, 0)));
            const double rate = tool->data.stepover * tool->data.stepdown * tool->data.feed * kRoughingEfficiency;
            offers.push_back({standing.volumeAbove(maps.back(), skin), rate});
        }
        const double most = std::ranges::max(offers, {}, &ToolOffer::reach).reach;
        const std::vector<std::size_t> chain = quickestChain(offers, most, std::pow(finest, 3) / 2);
        lastStepdown_ = 0;
        for (const std::size_t i : chain) {
            steps_.list.push_back({setup_, "rough", tools[i], i != chain[0]});
            const double stepdown = tools[i]->data.stepdown;
            needStickout(*tools[i],
                         survey.tipsBetween(standing, maps[i], tools[i]->longest, allowance_, context.stage(1, 1)),
                         stepdown + standing.cell, stepdown, context.stage(1, 1));
            standing.heights = standing.heights.min(maps[i].heights);
            lastStepdown_ = stepdown;
        }
        if (!chain.empty()) lowerSteps(shares[0]);
        if (left_ && setup_ + 1 < surveys_.size()) left_->adopt(StockField(standing.asStock(), kInfinity));
    }

    /// On slopes the finishing tool meets steps as high as the last stepdown.
    void lowerSteps(const Share& first) {
        const double diameter = first.tool->longest.diameter;
        if (lastStepdown_ <= diameter / 2.5 || areaWhere(first, 0.1, 0.9999) < 2 * square(diameter)) return;
        if (!steps_.list.back().rest) steps_.list.push_back({setup_, "rough", steps_.list.back().tool, true});
        steps_.list.back().mostStepdown = lastStepdown_ = std::round(100 * diameter / 3) / 100;
    }

    /// The first roughing tool finishes level faces too, when that saves a minute.
    void planFloors(std::size_t firstStep, const Share& first) {
        if (firstStep == steps_.list.size()) return;
        KitTool& tool = *steps_.list[firstStep].tool;
        const double flat = assemblyOf(tool.longest)[0].flat;
        if (flat < tool.longest.diameter / 4) return;
        const double saved = 1 / finishingRate(*first.tool) - 1 / (flat * tool.data.feed * kRoughingEfficiency);
        if (areaWhere(first, 1 - 1e-7, 2) * saved < 1) return;
        auto next = steps_.list.begin() + std::ptrdiff_t(firstStep);
        while (next != steps_.list.end() && next->tool == &tool) ++next;
        steps_.list.insert(next, {setup_, "floors", &tool});
    }

    std::span<const Survey> surveys_;
    std::span<const SurfacePoint> points_;
    std::vector<KitTool>& kit_;
    std::optional<Stock> stock_;
    std::optional<StandingStock> left_;
    double allowance_, scallop_, areaOfPoint_;
    double reachable_ = 0, lastStepdown_ = 0;
    std::vector<Finisher> finishers_;
    std::size_t setup_ = 0;
    Steps steps_;
};

}  // namespace

Steps chooseSteps(const Job& job, const Workpiece& workpiece, std::span<const Survey> surveys,
                  std::span<const SurfacePoint> points, std::vector<KitTool>& kit, const Context& context) {
    return StepChooser(job, workpiece, surveys, points, kit).choose(context);
}

}  // namespace burin
