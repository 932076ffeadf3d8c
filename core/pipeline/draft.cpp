#include "core/pipeline/draft.h"

#include "core/pipeline/operation_sequence.h"

namespace burin {
namespace {

Job coarseJobFor(Job job, const Workpiece& workpiece, std::size_t index) {
    constexpr double kToleranceShare = 0.02;
    Operation operation = job.operations[index];
    const double tolerance =
        std::clamp(kToleranceShare * toolNumbered(job, toolNumberOf(operation)).diameter, 0.001, 0.2);
    const auto plain = [&](std::string_view key, const Value& value) {
        if (operation.parameters.declares(key)) operation.parameters.set(key, value);
    };
    plain("enabled", true);
    plain("own_tolerance", {});
    plain("smoothing", {});
    plain("feeds", std::string("fixed"));
    plain("axis", std::string("fixed"));
    plain("rapids", std::string("safe"));
    if (workpiece.surface && operationKind(operation.kind).finishes) job.stock.parse("shape", "roughed");
    job.operations = {std::move(operation)};
    job.output.set("tolerance", std::max(tolerance, toleranceOf(job)));
    job.output.set("arcs", false);
    return job;
}

}  // namespace

std::vector<Block> draftOf(const Job& job, const Workpiece& workpiece, std::size_t operation, const Context& context) {
    const Job coarse = coarseJobFor(job, workpiece, operation);
    OperationSequence sequence(coarse, workpiece);
    const Toolpath path = sequence.plan({}, context).path;
    const Eigen::Matrix3d& toPart = sequence.stageOf(0).toPart;
    std::vector<Block> blocks;
    for (std::size_t i = 0; i < path.moves.size(); ++i) {
        if (path.moves[i].kind == MoveKind::Rapid) continue;
        Pass ends{path.from(i)};
        appendChords(path.from(i), path.moves[i], toleranceOf(coarse) / 4, ends);
        for (std::size_t k = 1; k < ends.size(); ++k)
            blocks.push_back(
                {.from = toPart * ends[k - 1], .move = {.to = toPart * ends[k], .kind = path.moves[i].kind}});
    }
    return blocks;
}

}  // namespace burin
