#pragma once
#include <deque>

#include "core/document/setups.h"
#include "core/pipeline/planning.h"
#include "core/stock/stock_cubes.h"
#include "core/verify/indexed_proof.h"

namespace burin {

/// The part in the coordinates of a machine, which `toPart` turns into work coordinates.
Workpiece turnedInto(const Workpiece& workpiece, const Eigen::Matrix3d& toPart, const Context& context = {});

/// Plans a job set-up by set-up. Each has a Planner of its own, with the part and the stock that is left turned into
/// the machine's coordinates, so strategies and the proof meet only upright tools.
class Staging {
public:
    /// `OneAtATime` frees each turned part when the next stage begins; a scene then makes its tree on demand.
    enum class Trees { All, OneAtATime };

    /// The job and the workpiece must outlive this.
    Staging(const Job& job, const Workpiece& workpiece, Trees trees = Trees::All);

    const std::vector<Stage>& stages() const { return stages_; }
    const Stage& stageOf(std::size_t operation) const;

    /// As `Planner::plan`, in the machine's coordinates. Operations must be asked for in rising order.
    Planned plan(std::span<const Toolpath* const> earlier, const Context& context);

    /// What each stage is proven against, given a toolpath or null for every operation. Valid while this lives.
    std::vector<IndexedScene> scenes(std::span<const Toolpath* const> paths, const Context& context);

    /// Part and stock lie within this distance of the work origin. Call `scenes` first.
    double turningRadius() const;

private:
    struct Bench {
        Job job;              ///< With the other stages' operations disabled.
        Workpiece workpiece;  ///< A turned one may give up its surface and tree when the next stage begins.
        std::optional<Planner> planner;
    };

    TriangleMesh joinedFillets(const Context& context) const;
    std::shared_ptr<const HeightTree> treeIn(const Stage& stage, const Context& context) const;
    void prepare(std::size_t stage, std::span<const Toolpath* const> paths, const Context& context);
    void cutStock(std::size_t stage, std::span<const Toolpath* const> paths, const Context& context);
    void limit(const Stage& stage, const Workpiece& turned, std::size_t operation, Machining& machining,
               const Context& context) const;

    const Job& job_;
    const Workpiece& workpiece_;
    Trees trees_;
    std::vector<Stage> stages_;
    std::deque<Bench> benches_;  ///< One for each stage so far.
    std::optional<StockLeft> left_;
    TriangleMesh fillets_;
    StockMemory stockMemory_;  ///< Of the last bench.
};

}  // namespace burin
