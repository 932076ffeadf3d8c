#pragma once
#include <deque>

#include "core/document/setups.h"
#include "core/pipeline/fixtures.h"
#include "core/pipeline/setup_model.h"
#include "core/stock/standing_stock.h"
#include "core/toolpath/steps.h"

namespace burin {

/// The part in the coordinates of a machine, which `toPart` turns into work coordinates.
Workpiece turnedInto(const Workpiece& workpiece, const Eigen::Matrix3d& toPart, const Context& context = {});

/// An operation's toolpath, parted by the tools that cut it.
std::vector<ToolRun> toolRunsOf(const Operation& operation, const Toolpath& path);

/// Takes a job's operations in order, each from the stock that the one before it left. The part and that stock are
/// turned into the machine's coordinates set-up by set-up, so strategies and the proof meet only upright tools.
class OperationSequence {
public:
    /// `OneAtATime` frees each turned part when the next stage begins; a scene then makes its tree on demand.
    enum class Trees { All, OneAtATime };

    /// The job and the workpiece must outlive this.
    OperationSequence(const Job& job, const Workpiece& workpiece, Trees trees = Trees::All);

    const std::vector<Stage>& stages() const { return stages_; }
    const Stage& stageOf(std::size_t operation) const { return stageWith(stages_, operation); }

    /// As `SetupModel::plan`, in the machine's coordinates. Operations must be asked for in rising order.
    StrategyResult plan(std::span<const Toolpath* const> earlier, const Context& context);

    /// From now on paths are drafts: see `Machining::draft`.
    void draftOnly() { draft_ = true; }

    /// As `SetupModel::reread`, for the operation that was planned last. It may then be planned again.
    void reread(std::size_t operation) { setups_.back().model->reread(operation); }

    /// What the program is proven against, given a toolpath or null for every operation. Valid while this lives.
    VerifyScene scene(std::span<const Toolpath* const> paths, const Context& context);

    /// Part and stock lie within this distance of the work origin, as far as the stages so far tell.
    double turningRadius() const;

private:
    struct TurnedSetup {
        Workpiece workpiece;  ///< May give up its surface and tree when the next stage begins.
        std::optional<SetupModel> model;
        Holding holding;
    };

    WorkSoFar workAfter(std::span<const Toolpath* const> earlier, const Context& context) const;
    TriangleMesh additions(const Context& context) const;
    std::shared_ptr<const HeightTree> treeIn(const Stage& stage, const Context& context) const;
    void beginNextStage(std::span<const Toolpath* const> paths, const Context& context);
    void cutStockUpTo(std::size_t operation, std::span<const Toolpath* const> paths, const Context& context);

    const Job& job_;
    const Workpiece& workpiece_;
    Trees trees_;
    std::vector<Stage> stages_;
    std::deque<TurnedSetup> setups_;  ///< One for each stage so far.
    TriangleMesh withAdditions_;      ///< The part, for the proof of five-axis work.
    TriangleMesh added_;              ///< To the part, in work coordinates.
    std::optional<StandingStock> stock_;
    HeldWork held_;  ///< In the last stage so far.
    std::size_t operationsCut_ = 0;
    bool draft_ = false;
};

}  // namespace burin
