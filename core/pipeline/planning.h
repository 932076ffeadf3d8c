// From an operation's parameters to its strategy.
#pragma once
#include "core/operations/blend_source.h"
#include "core/operations/strategies.h"
#include "core/verify/prove.h"

namespace burin {

/// What a set-up has from the job around it.
struct SetupInputs {
    std::optional<Stock> stock;  ///< As it stands when the set-up begins.
    /// Narrows an operation to the set-up's own area.
    std::function<void(std::size_t operation, Machining&, const Context&)> limit;
    TriangleMesh fixtures;  ///< In the machine's coordinates.
    TriangleMesh fillets;   ///< Those that have joined the part; the same.
};

/// The stock after the first so many operations, for each cutter radius that it was wanted for.
using StockMemory = std::map<double, std::pair<StockField, std::size_t>>;

/// Plans the enabled operations of one job, in order, for an upright tool.
class Planner {
public:
    /// Both must outlive the planner.
    Planner(const Job& job, const Workpiece& workpiece, const Context& context,
            std::optional<SetupInputs> setup = std::nullopt);

    /// The toolpath, with its arcs fitted, for the stock that the `earlier` ones leave. Those are one for each earlier
    /// operation of the job, and null where that is not enabled. With a `memory`, which serves calls whose `earlier`
    /// only grow, those already cut are not cut again.
    Planned plan(std::span<const Toolpath* const> earlier, const Context& context, StockMemory* memory = nullptr) const;

    /// What those leave, in cells that suit a cutter of `radius`. Nothing when the job has no stock.
    std::optional<StockField> stockAfter(std::span<const Toolpath* const> earlier, double radius,
                                         const Context& context, StockMemory* memory = nullptr) const;

    /// What the whole program must be proven against. Valid while the planner lives.
    ProofScene scene() const;

    /// Of an enabled blend operation.
    const BlendShape& blend(std::size_t operation) const { return blends_.at(operation); }

private:
    void findBlendShapes(const Context& context);
    void readPockets(const Context& context);
    Tool toolFor(std::size_t operation) const;
    Machining machiningOf(std::size_t operation, std::vector<std::string>& warnings, const Context& context) const;
    double fixtureClearance() const;

    const Job& job_;
    const Workpiece& workpiece_;
    std::optional<SetupInputs> setup_;
    std::optional<Stock> stock_;
    std::optional<HeightTree> fixtures_;
    std::map<std::size_t, PocketShape> pockets_;
    std::map<std::size_t, BlendShape> blends_;
    std::map<std::size_t, HeightTree> pocketSolids_;  ///< They stand in for the part, in a job that has none.
};

}  // namespace burin
