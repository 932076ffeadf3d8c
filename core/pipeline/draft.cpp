#include "core/pipeline/draft.h"

namespace burin {
namespace {

constexpr std::array kStepKeys{"stepover", "stepdown", "scallop", "angle"};

void takeSteps(Operation& operation, const Operation& from) {
    for (const char* const key : kStepKeys)
        if (operation.parameters.declares(key)) operation.parameters.set(key, from.parameters.get(key));
}

/// Ends with the operation to draft. One that finishes needs no stock, and so none of those before it.
Job coarseJobFor(Job job, const Workpiece& workpiece, std::size_t index) {
    constexpr double kToleranceShare = 0.02;
    job.operations.erase(job.operations.begin() + std::ptrdiff_t(index) + 1, job.operations.end());
    Operation& operation = job.operations.back();
    const double tolerance =
        std::clamp(kToleranceShare * toolNumbered(job, toolNumberOf(operation)).diameter, 0.001, 0.2);
    const auto plain = [&](std::string_view key, const Value& value) {
        if (operation.parameters.declares(key)) operation.parameters.set(key, value);
    };
    plain("enabled", true);
    plain("own_tolerance", {});
    plain("smoothing", {});
    plain("feeds", std::string("fixed"));
    plain("try_scallop", false);
    plain("axis", std::string("fixed"));
    plain("rapids", std::string("safe"));
    const OperationKind& kind = operationKind(operation.kind);
    if (workpiece.surface && kind.finishes && !kind.startsFromStock) {
        job.stock.parse("shape", "roughed");
        job.operations.erase(job.operations.begin(), job.operations.end() - 1);
    }
    job.output.set("tolerance", std::max(tolerance, toleranceOf(job)));
    job.output.set("arcs", false);
    return job;
}

std::vector<Block> chordsOf(const Toolpath& path, const Eigen::Matrix3d& toPart, double deviation) {
    std::vector<Block> blocks;
    for (std::size_t i = 0; i < path.moves.size(); ++i) {
        if (path.moves[i].kind == MoveKind::Rapid) continue;
        Pass ends{path.from(i)};
        appendChords(path.from(i), path.moves[i], deviation, ends);
        for (std::size_t k = 1; k < ends.size(); ++k)
            blocks.push_back(
                {.from = toPart * ends[k - 1], .move = {.to = toPart * ends[k], .kind = path.moves[i].kind}});
    }
    return blocks;
}

}  // namespace

Drafter::Drafter(const Job& job, Workpiece workpiece, std::vector<std::shared_ptr<const Toolpath>> earlier)
    : given_(job), workpiece_(std::move(workpiece)), operation_(earlier.size()), earlier_(std::move(earlier)) {}

bool Drafter::serves(const Job& job) const {
    if (job.operations.size() != given_.operations.size() ||
        job.operations[operation_].kind != given_.operations[operation_].kind)
        return false;
    Job alike = job;
    takeSteps(alike.operations[operation_], given_.operations[operation_]);
    return alike == given_;
}

std::vector<Block> Drafter::draft(const Job& job, const Context& context) {
    try {
        if (sequence_) {
            takeSteps(coarse_.operations.back(), job.operations[operation_]);
            sequence_->reread(coarse_.operations.size() - 1);
        } else {
            coarse_ = coarseJobFor(job, workpiece_, operation_);
            sequence_.emplace(coarse_, workpiece_).draftOnly();
        }
        std::vector<const Toolpath*> earlier(coarse_.operations.size() - 1);
        for (std::size_t i = 0; i < earlier.size(); ++i) earlier[i] = earlier_[i].get();
        const Toolpath path = sequence_->plan(earlier, context).path;
        return chordsOf(path, sequence_->stageOf(earlier.size()).toPart, toleranceOf(coarse_) / 4);
    } catch (...) {
        sequence_.reset();
        throw;
    }
}

}  // namespace burin
