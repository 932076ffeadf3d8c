// The ways from a job to its toolpaths that there were, over SetupModel and OperationSequence.
#pragma once
#include "core/compat/proving.h"
#include "core/operations/blend.h"
#include "core/operations/pocket.h"
#include "core/pipeline/operation_sequence.h"

namespace burin {

struct StrategyInputs {
    const Workpiece& workpiece;
    const PocketShape* pocket = nullptr;  ///< For a pocket.
    bool milled = false;                  ///< An earlier operation has milled the stock.
    std::vector<Vec2> drilled;            ///< Where earlier operations have drilled.
};

/// For any kind but a blend.
StrategyResult runStrategy(const Operation& operation, const Machining& machining, const StrategyInputs& inputs,
                           const Context& context);

/// The stock after the first so many operations, for each cutter radius that it was wanted for.
using StockMemory = std::map<double, std::pair<StockField, std::size_t>>;

class Planner : public SetupModel {
public:
    Planner(const Job& job, const Workpiece& workpiece, const Context& context,
            std::optional<SetupInputs> setup = std::nullopt);

    /// With a `memory`, which serves calls whose `earlier` only grow, those already cut are not cut again.
    StrategyResult plan(std::span<const Toolpath* const> earlier, const Context& context,
                        StockMemory* memory = nullptr) const;
    std::optional<StockField> stockAfter(std::span<const Toolpath* const> earlier, double radius,
                                         const Context& context, StockMemory* memory = nullptr) const;
    ProofScene scene() const;
    const BlendShape& blend(std::size_t operation) const { return blendIn(shapeOf(operation)); }

private:
    const Job& whole_;
};

class Staging : public OperationSequence {
public:
    using OperationSequence::OperationSequence;

    std::vector<IndexedScene> scenes(std::span<const Toolpath* const> paths, const Context& context);
};

}  // namespace burin
