#include "core/planner/steps.h"

#include <algorithm>

#include <utility>
#include "core/base/error.h"
#include "core/pipeline/job_stock.h"
#include "core/planner/finishers.h"
#include "core/planner/tool_chain.h"
#include "core/stock/standing_stock.h"
#include "core/strategy/finishing/stock_faces.h"

namespace burin {
namespace {

/// The share of the reachable surface that is worth an operation of a finishing tool that is there.
constexpr double kWorthAnOperation = 0.0002;

/// The share of its time that roughing spends on new material.
constexpr double kRoughingEfficiency = 0.6;

constexpr double kSpareStickout = 2;

/// Which points lie on the stock's own faces.
std::vector<bool> barePoints(const Job& job, const Workpiece& workpiece, const std::optional<Stock>& stock,
                             std::span<const SurfacePoint> points) {
    std::vector<bool> bare(points.size());
    if (!stock) return bare;
    const StockFaces faces(*stock, workpiece.surface->mesh(), job.output.number("tolerance"));
    for (std::size_t i = 0; i < points.size() && !faces.areAll(); ++i) bare[i] = faces.holds(points[i].position);
    return bare;
}

class StepChooser {
public:
    StepChooser(const Job& job, const Workpiece& workpiece, std::span<const Survey> surveys,
                std::span<const SurfacePoint> points, std::vector<KitTool>& kit, const Context& context)
        : surveys_(surveys),
          points_(points),
          kit_(kit),
          stock_(stockOf(job, workpiece)),
          allowance_(job.plan.number("allowance")),
          areaOfPoint_(workpiece.surface->report().area / double(points.size())),
          bare_(barePoints(job, workpiece, stock_, points)),
          finishers_(surveys, points, bare_, kit, areaOfPoint_, job.plan.number("scallop"), context) {
        steps_.smallest = finishers_.chosen().back().tool;
        steps_.misses.assign(points.size(), Miss::Hidden);
        if (stock_ && surveys.size() > 1) left_.emplace(*stock_);
    }

    Steps choose(const Context& context) {
        for (setup_ = 0; setup_ < surveys_.size(); ++setup_) {
            const double share = 1 / double(surveys_.size());
            planSetup(context.stage(share * double(setup_), share * double(setup_ + 1)));
            surveys_[setup_].release();
        }
        if (steps_.list.empty())
            throw InputError(
                "there is no stock that these tools can cut from this side; check the stock's size and which side is "
                "up, or give smaller tools");
        steps_.tooShort =
            finishers_.blameLength(steps_.misses, Machining().holderClearance + kSpareStickout, context.stage(1, 1));
        return std::move(steps_);
    }

private:
    struct Share {
        KitTool* tool;
        double restOf;
        std::vector<std::size_t> points;
    };

    /// The points that each finishing tool is the first to reach in this set-up. A face of the stock that the set-up
    /// sees is finished as it is.
    std::vector<Share> takeShares() {
        std::vector<Share> shares;
        double before = 0;
        for (const Finishers::Finisher& finisher : finishers_.chosen()) {
            const std::vector<Miss>& misses = finisher.misses[setup_];
            Share share{finisher.tool, std::exchange(before, finisher.tool->longest.diameter)};
            for (std::size_t i = 0; i < points_.size(); ++i) {
                if (bare_[i] && misses[i] != Miss::Hidden) steps_.misses[i] = Miss::None;
                if (misses[i] == Miss::None && steps_.misses[i] != Miss::None) share.points.push_back(i);
            }
            const bool worth = double(share.points.size()) * areaOfPoint_ > kWorthAnOperation * finishers_.reachable();
            for (std::size_t i = 0; i < points_.size(); ++i)
                if (worth || misses[i] != Miss::None) steps_.misses[i] = std::max(steps_.misses[i], misses[i]);
            if (worth) shares.push_back(std::move(share));
        }
        return shares;
    }

    /// The first set-up roughs even when it has nothing to finish, as in holes too small for the finishing tools.
    void planSetup(const Context& context) {
        std::vector<Share> shares = takeShares();
        if (shares.empty() && setup_ > 0) return;
        if (stock_) {
            const std::size_t first = steps_.list.size();
            const StockMap roughed = planRoughing(shares, context.stage(0, 0.9));
            if (!shares.empty()) planFloors(first, shares[0]);
            for (Share& share : shares) findUnroughed(share, roughed, context.stage(1, 1));
        }
        for (const Share& share : shares) {
            if (share.points.empty()) continue;
            steps_.list.push_back({setup_, "auto", share.tool, share.restOf > 0, 1e6, share.restOf});
            std::vector<Vec3> tips;
            for (const std::size_t i : share.points)
                tips.push_back(surveys_[setup_].tipFor(points_[i], share.tool->longest));
            // The points lie apart, and the holder keeps off the stock by whole squares of its map.
            const double aside = 2 * std::sqrt(areaOfPoint_) + share.tool->longest.diameter;
            needStickout(*share.tool, tips, aside, std::sqrt(areaOfPoint_) + (stock_ ? lastStepdown_ : 0),
                         context.stage(1, 1));
        }
    }

    /// How many of the shares' points would take their tool deeper into solid stock than its diameter.
    std::size_t countInSolid(std::span<const Share> shares, const StockMap& roughed) const {
        std::size_t count = 0;
        for (const Share& share : shares) {
            for (const std::size_t i : share.points) {
                const Vec3 tip = surveys_[setup_].tipFor(points_[i], share.tool->longest);
                count += roughed.lowestNear(xy(tip)) - tip.z() > share.tool->longest.diameter ? 1 : 0;
            }
        }
        return count;
    }

    /// Under solid stock a finishing tool steps down by ramps, and keeps out where those have no room.
    void findUnroughed(Share& share, const StockMap& roughed, const Context& context) {
        const Survey& survey = surveys_[setup_];
        const Tool& tool = share.tool->longest;
        std::erase_if(share.points, [&](std::size_t i) {
            const Vec3 tip = survey.tipFor(points_[i], tool);
            const double depth = roughed.lowestNear(xy(tip)) - tip.z();
            if (depth < tool.diameter / 2) return false;
            if (!survey.hasRoomToRamp(tip, tool, context)) {
                steps_.misses[i] = Miss::TooTight;
                return true;
            }
            if (depth > tool.diameter && !share.tool->unroughed) share.tool->unroughed = points_[i].position;
            return false;
        });
    }

    void needStickout(KitTool& tool, std::span<const Vec3> tips, double aside, double above,
                      const Context& context) const {
        const double margin = Machining().holderClearance + allowance_ + (left_ && setup_ > 0 ? left_->skin() : 0);
        const double rise = surveys_[setup_].greatestRise(tips, tool.holderBodies(margin + aside), context);
        tool.needed = std::max(tool.needed, rise + above + margin + kSpareStickout);
    }

    double areaWhere(const Share& share, double leastRise, double mostRise) const {
        const Vec3 up = surveys_[setup_].toPart().col(2);
        return areaOfPoint_ * double(std::ranges::count_if(share.points, [&](std::size_t i) {
                   const double rise = std::abs(points_[i].normal.dot(up));
                   return rise >= leastRise && rise <= mostRise;
               }));
    }

    /// Enough roughing that the finishing tools never meet much more than the allowance and low steps. Gives what it
    /// leaves.
    StockMap planRoughing(std::span<const Share> shares, const Context& context) {
        const Survey& survey = surveys_[setup_];
        if (setup_ > 0) left_->beginSetup(survey.toPart(), context);
        const Stock& stock = setup_ > 0 ? left_->atStart() : *stock_;
        const double skin = setup_ > 0 ? left_->skin() : 0;
        const double finest = (shares.empty() ? steps_.smallest : shares.back().tool)->longest.diameter;
        std::vector<KitTool*> tools = roughersOf(kit_);

        StockMap standing(stock, tools[0]->longest.diameter / 2);
        std::vector<StockMap> maps;
        std::vector<ToolOffer> offers;
        StockMap soFar = standing;
        for (const KitTool* const tool : tools) {
            context.report(double(maps.size()) / double(tools.size()));
            // Once a tool is small enough for the finishing tool, a smaller one is wanted only to open solid stock for
            // it.
            const bool enough = !maps.empty() && !shares.empty() &&
                                tools[maps.size() - 1]->longest.diameter <= kRougherPerFinisher * finest;
            const std::size_t buried = enough ? countInSolid(shares, soFar) : 0;
            if (enough && buried == 0) break;
            StockMap left = survey.roughed(standing, tool->longest, allowance_, context.stage(0, 0));
            if (enough && countInSolid(shares, soFar.lowerOf(left)) == buried) break;
            maps.push_back(std::move(left));
            const double rate = tool->data.stepover * tool->data.stepdown * tool->data.feed * kRoughingEfficiency;
            soFar = soFar.lowerOf(maps.back());
            offers.push_back({standing.volumeAbove(soFar, skin), rate});
        }
        const auto reachOf = [&](std::span<const std::size_t> some) {
            StockMap left = standing;
            for (const std::size_t i : some) left = left.lowerOf(maps[i]);
            return standing.volumeAbove(left, skin);
        };
        const double most = offers.back().reach, slack = std::pow(finest, 3) / 2;
        const std::vector<std::size_t> chain =
            withEnoughReach(quickestChain(offers, most, slack), maps.size(), most, slack, reachOf);
        lastStepdown_ = 0;
        for (const std::size_t i : chain) {
            steps_.list.push_back({setup_, "rough", tools[i], i != chain[0]});
            const double stepdown = tools[i]->data.stepdown;
            needStickout(*tools[i],
                         survey.tipsBetween(standing, maps[i], tools[i]->longest, allowance_, context.stage(1, 1)),
                         stepdown + standing.cell, stepdown, context.stage(1, 1));
            standing = standing.lowerOf(maps[i]);
            lastStepdown_ = stepdown;
        }
        if (!chain.empty() && !shares.empty()) lowerSteps(shares[0]);
        if (left_ && setup_ + 1 < surveys_.size()) left_->adopt(StockField(standing.asStock(), kInfinity));
        return standing;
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
        const double saved = 1 / finishers_.rateOf(*first.tool) - 1 / (flat * tool.data.feed * kRoughingEfficiency);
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
    double allowance_, areaOfPoint_;
    double lastStepdown_ = 0;
    std::vector<bool> bare_;
    Finishers finishers_;
    std::size_t setup_ = 0;
    Steps steps_;
};

}  // namespace

Steps chooseSteps(const Job& job, const Workpiece& workpiece, std::span<const Survey> surveys,
                  std::span<const SurfacePoint> points, std::vector<KitTool>& kit, const Context& context) {
    return StepChooser(job, workpiece, surveys, points, kit, context.stage(0, 0.3)).choose(context.stage(0.3, 1));
}

}  // namespace burin
