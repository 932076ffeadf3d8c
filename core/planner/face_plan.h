// Which face mill, flat cutters and cones finish a part's floors, walls and chamfers.
#pragma once

#include "core/planner/hole_plan.h"

namespace burin {

class FacePlan {
public:
    FacePlan(const Job& job, const Workpiece& workpiece, std::span<const Survey> surveys,
             std::span<const SurfacePoint> points, const std::vector<bool>& bare, std::vector<KitTool>& kit,
             const Context& context);

    /// For each point, the nearest that these tools and the drills come to finishing it, in any set-up.
    const std::vector<Miss>& misses() const { return misses_; }
    /// Whether a ball of this size should keep off the walls, since a flat cutter would get as far into their corners.
    bool leavesWallsToFlats(const KitTool& ball) const;
    bool isWall(std::size_t setup, std::size_t point) const {
        return setups_[setup].kinds[points_[point].triangle] == FaceKind::Wall;
    }
    HolePlan& holes() { return holes_; }
    bool hasWork(std::size_t setup) const;
    /// How many points the flat cutters finish in a set-up, and the height of the lowest.
    std::size_t countIn(std::size_t setup) const { return setups_[setup].share.size(); }
    double lowestIn(std::size_t index) const;
    /// The flat cutters that the set-up cannot do without, the widest first.
    const std::vector<KitTool*>& mills(std::size_t setup) const { return setups_[setup].mills; }

    /// Adds facing if it pays, and returns the height that it leaves.
    std::optional<double> addFacing(std::size_t index, std::vector<Step>& steps);
    /// All that follows roughing. The `roughers` are at hand, so they finish too where that is quicker. `stepdown` is
    /// the height of the steps that roughing leaves.
    void addFinishing(std::size_t index, std::span<KitTool* const> roughers, double stepdown, std::vector<Step>& steps,
                      const Context& context);

    /// A sentence for each tool that the plan lacks.
    std::vector<std::string> lacking() const;

private:
    struct Setup {
        std::vector<FaceKind> kinds;
        KitTool* faceMill = nullptr;
        double top = 0;  ///< Of the part.
        bool flatTop = false;
        std::vector<std::vector<Survey::Reach>> reaches;  ///< For each of `all_`, and each point.
        std::vector<std::size_t> share;                   ///< The points that flat cutters finish here.
        std::vector<KitTool*> mills, cones, bulls;
    };

    void markDone(std::size_t point) {
        misses_[point] = Miss::None;
        done_[point] = true;
    }
    void chooseFaceMill(std::size_t index);
    void chooseCones(std::size_t index, std::span<const Face> faces, const Context& context);
    void chooseBullNoses(std::size_t index, std::span<const Face> faces, const Context& context);
    std::vector<std::size_t> millsThatPay() const;
    void shareOut(std::size_t index, std::span<const std::size_t> chosen);
    std::size_t indexOf(const KitTool* mill) const { return std::size_t(std::ranges::find(all_, mill) - all_.begin()); }

    const Job& job_;
    const Workpiece& workpiece_;
    std::span<const Survey> surveys_;
    std::span<const SurfacePoint> points_;
    std::vector<KitTool>& kit_;
    std::vector<KitTool*> all_;  ///< The flat cutters, the widest first.
    HolePlan holes_;
    double areaOfPoint_;
    std::vector<bool> done_;
    std::vector<Miss> misses_;
    std::vector<Setup> setups_;
    std::vector<double> uncutChamfers_;  ///< Their slopes.
};

}  // namespace burin
