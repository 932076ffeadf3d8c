#include "core/planner/steps.h"

#include <algorithm>
#include <utility>

#include "core/base/error.h"
#include "core/pipeline/job_stock.h"
#include "core/planner/face_plan.h"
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
    for (std::size_t i = 0; i < points.size() && !faces.areAll(); ++i) {
        // A floor that lies on the stock's bottom has all the stock on it.
        const bool buried = points[i].position.z() < stock->box.center().z() &&
                            stock->box.contains(Vec3(points[i].position + 0.05 * points[i].normal)) &&
                            points[i].normal.z() > 0.999;
        bare[i] = faces.holds(points[i].position) && !buried;
    }
    return bare;
}

/// A tool between two others saves little when the next is nearly as wide, and is needed only if it finishes.
void dropNearTwins(std::span<KitTool* const> tools, std::span<KitTool* const> finishing,
                   std::vector<std::size_t>& chain) {
    for (std::size_t i = chain.size(); i > 2; --i) {
        const KitTool &tool = *tools[chain[i - 2]], &next = *tools[chain[i - 1]];
        if (tool.longest.diameter < 1.4 * next.longest.diameter &&
            tool.longest.stickout < 1.2 * next.longest.stickout && std::ranges::count(finishing, &tool) == 0)
            chain.erase(chain.begin() + std::ptrdiff_t(i) - 2);
    }
}

class StepChooser {
public:
    StepChooser(const Job& job, const Workpiece& workpiece, std::span<const Survey> surveys,
                std::span<const SurfacePoint> points, std::vector<KitTool>& kit, bool skims, const Context& context)
        : surveys_(surveys),
          points_(points),
          kit_(kit),
          stock_(stockOf(job, workpiece)),
          allowance_(job.plan.number("allowance")),
          areaOfPoint_(workpiece.surface->report().area / double(points.size())),
          partBottom_(workpiece.surface->bounds().min().z()),
          bare_(barePoints(job, workpiece, skims ? std::nullopt : stock_, points)),
          faces_(job, workpiece, surveys, points, bare_, skims ? noTools_ : kit, context.stage(0, 0.5)),
          finishers_(surveys, points, notForBalls(), kit, areaOfPoint_, job.plan.number("scallop"),
                     context.stage(0.5, 1)) {
        steps_.smallest = finishers_.chosen().back().tool;
        steps_.misses = faces_.misses();
        if (stock_ && surveys.size() > 1) left_.emplace(*stock_);
    }

    Steps choose(const Context& context) {
        for (setup_ = 0; setup_ < surveys_.size(); ++setup_) {
            const double share = 1 / double(surveys_.size());
            planSetup(context.stage(share * double(setup_), share * double(setup_ + 1)));
            surveys_[setup_].release();
        }
        steps_.notes = faces_.lacking();
        steps_.byBalls /= std::max<double>(1, double(std::ranges::count(steps_.misses, Miss::None)));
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

    /// The points on the stock's own faces, and those that other tools finish or are left to.
    std::vector<bool> notForBalls() const {
        const bool walls = faces_.leavesWallsToFlats(*finishersOf(kit_).back());
        std::vector<bool> taken = bare_;
        for (std::size_t i = 0; i < points_.size(); ++i)
            if (faces_.misses()[i] == Miss::None || (walls && faces_.isWall(0, i) && surveys_.size() == 1))
                taken[i] = true;
        return taken;
    }

    /// The points that each finishing tool is the first to reach in this set-up. A face of the stock that the set-up
    /// sees is finished as it is.
    std::vector<Share> takeShares() {
        std::vector<Share> shares;
        double before = 0;
        for (const Finishers::Finisher& finisher : finishers_.chosen()) {
            std::vector<Miss> misses = finisher.misses[setup_];
            for (std::size_t i = 0; i < points_.size() && faces_.leavesWallsToFlats(*finisher.tool); ++i)
                if (faces_.isWall(setup_, i)) misses[i] = std::min(misses[i], Miss::TooTight);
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
        if (shares.empty() && setup_ > 0 && !faces_.hasWork(setup_)) return;
        std::vector<KitTool*> roughers;
        if (stock_) {
            const std::size_t first = steps_.list.size();
            const StockMap roughed = planRoughing(shares, context.stage(0, 0.9));
            for (Step& step : std::span(steps_.list).subspan(first)) {
                if (step.kind != "rough") continue;
                roughers.push_back(step.tool);
                step.values.emplace_back("skip_holes", faces_.holes().diametersToSkip(setup_, step.tool->longest));
            }
            for (Share& share : shares) findUnroughed(share, roughed, context.stage(1, 1));
        }
        faces_.addFinishing(setup_, roughers, stock_ ? lastStepdown_ : 0, steps_.list, context.stage(1, 1));
        if (!stock_) std::erase_if(steps_.list, [](const Step& step) { return step.kind == "floors"; });
        for (const KitTool* const mill : faces_.mills(setup_))
            if (shares.empty() && mill->longest.diameter <= steps_.smallest->longest.diameter) steps_.smallest = mill;
        for (const Share& share : shares) {
            if (share.points.empty()) continue;
            steps_.byBalls += double(share.points.size());
            faces_.holes().addBoringByBall(setup_, *share.tool, steps_.list, context.stage(1, 1));
            steps_.list.push_back({setup_, "auto", share.tool, share.restOf > 0, 1e6, share.restOf});
            steps_.list.back().values.emplace_back("skip_walls", faces_.leavesWallsToFlats(*share.tool));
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

    /// On a part that is mostly floors and walls, a flat cutter roughs in place of a bull-nose of its size, since it
    /// leaves no fillets and can then finish.
    std::vector<KitTool*> roughersFor(std::span<const Share> shares) const {
        std::size_t sculptured = 0;
        for (const Share& share : shares) sculptured += share.points.size();
        const std::vector<KitTool*> all = roughersOf(kit_);
        std::vector<KitTool*> tools;
        for (KitTool* const tool : all) {
            const auto replaces = [&](const KitTool* other) {
                return other->longest.shape == ToolShape::Flat &&
                       std::abs(other->longest.diameter / tool->longest.diameter - 1) < 0.1;
            };
            if (tool->longest.shape != ToolShape::Bull || sculptured > faces_.countIn(setup_) ||
                std::ranges::none_of(all, replaces))
                tools.push_back(tool);
        }
        return tools;
    }

    bool isTurnedOverNext() const {
        return surveys_.size() == 2 && setup_ == 0 && surveys_[1].toPart()(2, 2) <= -0.999;
    }

    /// Where the part is turned over afterward, roughing goes only a little below what this side finishes. A little
    /// below the part itself, it lets the other side take all the overhang at once. But over an opening, that side
    /// would then cut a plug loose.
    std::optional<double> bottomFor(std::span<const Share> shares, const StockMap& standing,
                                    std::span<const HolePlace> drilled, const Tool& smallest,
                                    const Context& context) const {
        constexpr double kPastAllowance = 0.2, kLeastWeb = 1;
        if (!isTurnedOverNext()) return std::nullopt;
        double lowest = faces_.lowestIn(setup_);
        for (const Share& share : shares)
            for (const std::size_t i : share.points)
                lowest = std::min(lowest, surveys_[setup_].tipFor(points_[i], share.tool->longest).z());
        const double bottom = std::floor(10 * (lowest - 1 - std::sqrt(areaOfPoint_))) / 10;
        if (lowest == kInfinity) return std::nullopt;
        if (bottom > partBottom_) return bottom;
        const double past = std::max(bottom, partBottom_ - allowance_ - kPastAllowance);
        if (past < stock_->box.min().z() + kLeastWeb) return std::nullopt;
        StockMap roughed = surveys_[setup_].roughed(standing, smallest, allowance_, context);
        for (const HolePlace& hole : drilled)
            roughed.restore(standing, withZ(hole.at, hole.top), hole.diameter / 2 + roughed.cell);
        return hasWellDownTo(roughed, partBottom_ + 0.01) ? std::nullopt : std::optional(past);
    }

    /// Enough roughing that the finishing tools never meet much more than the allowance and low steps. Gives what it
    /// leaves.
    StockMap planRoughing(std::span<const Share> shares, const Context& context) {
        const Survey& survey = surveys_[setup_];
        if (setup_ > 0) left_->beginSetup(survey.toPart(), context);
        const Stock& stock = setup_ > 0 ? left_->atStart() : *stock_;
        const double skin = setup_ > 0 ? left_->skin() : 0;
        const std::vector<KitTool*>& mills = faces_.mills(setup_);
        const double narrowest = mills.empty() ? kInfinity : mills.back()->longest.diameter;
        const double finest = !shares.empty()  ? shares.back().tool->longest.diameter
                              : !mills.empty() ? narrowest
                                               : steps_.smallest->longest.diameter;
        std::vector<KitTool*> tools = roughersFor(shares);

        const double radius = std::min(tools[0]->longest.diameter, 2 * finest) / 2;
        StockMap standing(stock, radius);
        const std::vector<HolePlace> drilled = faces_.holes().drilledIn(setup_);
        const std::optional<double> bottom =
            bottomFor(shares, standing, drilled, tools.back()->longest, context.stage(0, 0));
        if (const std::optional<double> faced = faces_.addFacing(setup_, steps_.list))
            standing.heights = standing.heights.min(float(*faced - standing.box.min().z()));
        const StockMap air = airUnder(stock, radius);
        const auto volumeDownTo = [&](StockMap left) {
            left.heights = left.heights.max(air.heights.min(standing.heights));
            return standing.volumeAbove(left, skin);
        };
        std::vector<StockMap> maps;
        std::vector<ToolOffer> offers;
        StockMap soFar = standing;
        for (const KitTool* const tool : tools) {
            context.report(double(maps.size()) / double(tools.size()));
            // Once a tool is small enough for the finishing tool, a smaller one is wanted only to open solid stock for
            // it.
            const double last = maps.empty() ? kInfinity : tools[maps.size() - 1]->longest.diameter;
            const bool enough =
                !maps.empty() && tool->longest.diameter < narrowest &&
                (shares.empty() ? !mills.empty() || !drilled.empty() : last <= kRougherPerFinisher * finest);
            const std::size_t buried = enough ? countInSolid(shares, soFar) : 0;
            if (enough && buried == 0) break;
            StockMap left = survey.roughed(standing, tool->longest, allowance_, context.stage(0, 0));
            if (bottom) left.heights = left.heights.max(standing.heights.min(float(*bottom - left.box.min().z())));
            for (const HolePlace& hole : drilled)
                left.restore(standing, withZ(hole.at, hole.top + allowance_), hole.diameter / 2 + left.cell);
            if (enough && countInSolid(shares, soFar.lowerOf(left)) == buried) break;
            maps.push_back(std::move(left));
            const double rate = tool->data.stepover * tool->data.stepdown * tool->data.feed * kRoughingEfficiency;
            soFar = soFar.lowerOf(maps.back());
            offers.push_back(
                {volumeDownTo(soFar), rate, setup_ > 0 && std::ranges::count(steps_.list, tool, &Step::tool) > 0});
        }
        const auto reachOf = [&](std::span<const std::size_t> some) {
            StockMap left = standing;
            for (const std::size_t i : some) left = left.lowerOf(maps[i]);
            return volumeDownTo(left);
        };
        const double most = offers.back().reach, slack = std::pow(finest, 3) / 2;
        std::vector<std::size_t> chain =
            withEnoughReach(quickestChain(offers, most, slack), maps.size(), most, slack, reachOf);
        // A flat cutter that finishes first roughs what the wider ones leave it.
        for (std::size_t i = 0; i < maps.size(); ++i) {
            if (std::ranges::count(mills, tools[i]) == 0 || std::ranges::count(chain, i) > 0) continue;
            std::vector<std::size_t> wider(chain.begin(), std::ranges::lower_bound(chain, i));
            const double without = reachOf(wider);
            wider.push_back(i);
            if (reachOf(wider) - without > std::pow(tools[i]->longest.diameter, 3) / 4)
                chain.insert(std::ranges::lower_bound(chain, i), i);
        }
        dropNearTwins(tools, mills, chain);
        lastStepdown_ = 0;
        for (const std::size_t i : chain) {
            const Tool& tool = tools[i]->longest;
            const std::vector<Vec3> tips = survey.tipsBetween(standing, maps[i], tool, allowance_, context.stage(1, 1));
            // After a larger tool a ball takes only thick stock, and would be idle where there is none.
            const auto buried = [&](const Vec3& tip) {
                return standing.lowestNear(xy(tip)) - tip.z() > tool.diameter / 3;
            };
            if (i != chain[0] && tool.shape == ToolShape::Ball && std::ranges::none_of(tips, buried)) continue;
            steps_.list.push_back({setup_, "rough", tools[i], i != chain[0]});
            const double stepdown = tools[i]->data.stepdown;
            needStickout(*tools[i], tips, stepdown + standing.cell, stepdown, context.stage(1, 1));
            standing = standing.lowerOf(maps[i]);
            lastStepdown_ = stepdown;
        }
        if (!chain.empty() && !shares.empty()) lowerSteps(shares[0]);
        for (Step& step : steps_.list)
            if (bottom && step.setup == setup_ && step.kind == "rough") step.values.emplace_back("bottom", *bottom);
        if (left_ && setup_ + 1 < surveys_.size()) {
            std::vector<const KitTool*> used;
            used.reserve(chain.size());
            for (const std::size_t i : chain) used.push_back(tools[i]);
            const bool finishesWalls = isTurnedOverNext() && !mills.empty();
            passOn(finishesWalls ? withoutAllowance(standing, used, bottom.value_or(partBottom_), context.stage(1, 1))
                                 : standing,
                   drilled);
        }
        return standing;
    }

    /// What stays of `roughed` when flat cutters have finished the walls, down to `bottom`.
    StockMap withoutAllowance(const StockMap& roughed, std::span<const KitTool* const> roughers, double bottom,
                              const Context& context) const {
        StockMap finished = roughed;
        for (const KitTool* const tool : roughers) {
            const StockMap bare = surveys_[setup_].roughed(roughed, tool->longest, 0, context);
            finished.heights = finished.heights.min(bare.heights.max(float(bottom - bare.box.min().z())));
        }
        return finished;
    }

    /// The next set-up finds the holes open. They are widened by what turning the stock over will take from them.
    void passOn(StockMap roughed, std::span<const HolePlace> drilled) {
        for (const HolePlace& hole : drilled)
            roughed.bore(withZ(hole.at, hole.bottom - allowance_), hole.diameter / 2 + 2 * roughed.cell);
        left_->adopt(StockField(roughed.asStock(), kInfinity));
    }

    /// On slopes the finishing tool meets steps as high as the last stepdown.
    void lowerSteps(const Share& first) {
        const double diameter = first.tool->longest.diameter;
        if (areaWhere(first, 0.1, 0.9999) < 2 * square(diameter)) return;
        lastStepdown_ = std::round(100 * diameter / 3) / 100;
        const auto own = std::ranges::find_if(
            steps_.list, [&](const Step& step) { return step.setup == setup_ && step.kind == "rough"; });
        const bool stepsUp = roughsAdaptively(own->tool->longest);
        if (stepsUp) own->mostStepdown = lastStepdown_;
        if (!stepsUp && !steps_.list.back().rest && own->tool->data.stepdown > diameter / 2.5)
            steps_.list.push_back({setup_, "rough", steps_.list.back().tool, true});
        // A ball's own steps are low already.
        if (steps_.list.back().rest && (!stepsUp || steps_.list.back().tool->longest.shape != ToolShape::Ball))
            steps_.list.back().mostStepdown = lastStepdown_;
    }

    std::span<const Survey> surveys_;
    std::span<const SurfacePoint> points_;
    std::vector<KitTool>& kit_;
    std::optional<Stock> stock_;
    std::optional<StandingStock> left_;
    double allowance_, areaOfPoint_;
    double partBottom_;
    double lastStepdown_ = 0;
    std::vector<bool> bare_;
    std::vector<KitTool> noTools_;  ///< Only a finishing strategy skims.
    FacePlan faces_;
    Finishers finishers_;
    std::size_t setup_ = 0;
    Steps steps_;
};

}  // namespace

Steps chooseSteps(const Job& job, const Workpiece& workpiece, std::span<const Survey> surveys,
                  std::span<const SurfacePoint> points, std::vector<KitTool>& kit, const Context& context) {
    // Where nothing stands on what the tools reach, the plan can only be meant as a skim.
    const std::optional<Stock> stock = stockOf(job, workpiece);
    const bool bare = stock && StockFaces(*stock, workpiece.surface->mesh(), job.output.number("tolerance")).areAll();
    for (const bool skims : {bare, true}) {
        Steps steps = StepChooser(job, workpiece, surveys, points, kit, skims, context.stage(0, 0.4))
                          .choose(context.stage(0.4, 1));
        // Holes that no tool gets into are no reason for a skim.
        if (!skims && steps.list.empty() && !steps.notes.empty()) break;
        if (!steps.list.empty()) return steps;
    }
    throw InputError(
        "there is no stock that these tools can cut from this side; check the stock's size and which side is up, or "
        "give smaller tools");
}

}  // namespace burin
