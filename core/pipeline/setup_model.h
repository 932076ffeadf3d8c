#pragma once
#include "core/operations/operation_area.h"
#include "core/pipeline/accuracy.h"
#include "core/pipeline/five_axis.h"
#include "core/verify/scene.h"

namespace burin {

/// What a set-up has from the job around it.
struct SetupInputs {
    std::optional<Stock> stock;  ///< As it stands when the set-up begins.
    /// Narrows an operation to the set-up's own area.
    std::function<void(std::size_t operation, Machining&, const Context&)> limit;
    TriangleMesh fixtures;  ///< In the machine's coordinates.
    TriangleMesh fillets;   ///< What operations have added to the part; the same.
    /// For an operation with five axes, given the toolpaths before it.
    std::function<WorkSoFar(std::span<const Toolpath* const>, const Context&)> workSoFar;
};

/// One set-up as an upright tool meets it: the part, the fixtures, and the shapes of its operations.
class SetupModel {
public:
    /// Of the enabled operations from `begin` to `end`. The job and the workpiece must outlive this.
    SetupModel(const Job& job, std::size_t begin, std::size_t end, const Workpiece& workpiece, SetupInputs inputs,
               const Context& context);

    /// Of a whole job that works upright.
    SetupModel(const Job& job, const Workpiece& workpiece, const Context& context = {});

    /// As it stands when the set-up begins. Pockets without a part have a plate round them.
    const std::optional<Stock>& stock() const { return inputs_.stock; }
    const OperationShape& shapeOf(std::size_t operation) const { return operations_.at(operation).shape; }

    /// The toolpath of the operation after the `earlier` ones, with its arcs fitted. Those are one for each earlier
    /// operation of the job, and null where that is not enabled. `standing` is what they have left, and is cut further.
    StrategyResult plan(std::span<const Toolpath* const> earlier, StockField* standing, const Context& context) const;

    /// Takes an operation's settings from the job again. Its shape and its area stay as they were.
    void reread(std::size_t operation);

    /// What its operations are proven against. Valid while this lives.
    SetupScene scene() const;

private:
    struct Entry {
        const OperationKind* kind = nullptr;
        std::unique_ptr<const OperationSettings> settings;
        OperationShape shape;
        std::optional<HeightTree> standIn;  ///< For the part, in a job that has none.
        Accuracy accuracy;
        OperationArea area;
        std::optional<HeightTree> areaTree, avoidedTree;
    };

    void findArea(Entry& operation, const Context& context) const;
    void carvePart(const Context& context);
    void standInForPart(const Context& context);
    Machining machiningOf(const Entry& operation, std::vector<std::string>& warnings, const Context& context) const;
    OperationInputs inputsAfter(std::span<const Toolpath* const> earlier) const;
    double fixtureClearance(const Entry& operation) const;

    const Job& job_;
    std::size_t end_;
    const Workpiece& workpiece_;
    SetupSettings setup_;
    OutputSettings output_;
    SetupInputs inputs_;
    std::optional<HeightTree> fixtures_;
    std::map<std::size_t, Entry> operations_;
};

}  // namespace burin
