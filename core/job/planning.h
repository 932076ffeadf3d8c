// From an operation's parameters to its strategy.
#pragma once
#include "core/job/strategies.h"
#include "core/verify/prove.h"

namespace burin {

/// Plans the enabled operations of one job, in order.
class Planner {
public:
    /// Both must outlive the planner.
    Planner(const Job& job, const Workpiece& workpiece, const Context& context);

    /// The toolpath, with its arcs fitted, for the stock that the `earlier` ones leave. Those are one for each earlier
    /// operation of the job, and null where that is not enabled.
    Planned plan(std::span<const Toolpath* const> earlier, const Context& context) const;

    /// What the whole program must be proven against. Valid while the planner lives.
    ProofScene scene() const;

private:
    void readPockets(const Context& context);
    Tool toolFor(std::size_t operation) const;
    Machining machiningOf(std::size_t operation, const Context& context) const;
    std::optional<StockField> stockAfter(std::span<const Toolpath* const> earlier, const Context& context) const;

    const Job& job_;
    const Workpiece& workpiece_;
    std::optional<Stock> stock_;
    std::map<std::size_t, PocketShape> pockets_;
    std::map<std::size_t, HeightTree> pocketSolids_;  ///< They stand in for the part, in a job that has none.
};

}  // namespace burin
