#include "core/pipeline/machine_use.h"

#include <algorithm>

#include "core/document/setups.h"
#include "core/pipeline/imported.h"
#include "core/toolpath/cycle_time.h"
#include "core/verify/travel_check.h"

namespace burin {
namespace {

/// The ends of the stretches of blocks that run in one clamping.
std::vector<std::size_t> clampingEnds(const Job& job, std::span<const Block> blocks) {
    std::vector<std::size_t> ends;
    if (machineOf(job) == Machine::ThreeAxis && !importedOperation(job)) {
        for (const Stage& stage : stagesOf(job)) {
            const auto end = std::ranges::lower_bound(blocks, int(stage.end), {}, &Block::operation) - blocks.begin();
            if (end > 0 && std::size_t(end) < blocks.size()) ends.push_back(end);
        }
    }
    ends.push_back(blocks.size());
    return ends;
}

Travels travelsOf(const Job& job, std::span<const Block> blocks, bool firstClamping) {
    Travels travels;
    const auto given = [&](const std::string& key) {
        return job.output.isSet(key) ? std::optional(job.output.number(key)) : std::nullopt;
    };
    for (int axis = 0; axis < 3; ++axis) {
        travels.axes[axis].length = given(std::string("travel_") + char('x' + axis));
        if (firstClamping) travels.axes[axis].zero = given(std::string("zero_") + char('x' + axis));
    }
    for (const Block& block : blocks)
        if (!travels.stickouts.contains(block.tool))
            travels.stickouts[block.tool] = toolNumbered(job, block.tool).stickout;
    // A tool of unknown length is not shorter than the others by all of theirs.
    const bool unknown = std::ranges::any_of(travels.stickouts, [](const auto& each) { return each.second <= 0; });
    if (unknown && !travels.axes[2].zero) travels.stickouts.clear();
    return travels;
}

void checkFeedsAndSpeeds(const Job& job, JobResult& result) {
    constexpr double kFeedRounding = 1.3;  // Half the coarsest step that a post writes.
    const std::vector<Block>& blocks = result.program.blocks;
    std::map<int, std::size_t> fastest;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        if (blocks[i].move.kind == MoveKind::Rapid) continue;
        std::size_t& best = fastest.try_emplace(blocks[i].operation, i).first->second;
        if (blocks[i].move.feed > blocks[best].move.feed) best = i;
    }
    for (const auto& entry : fastest) {
        const Block& block = blocks[entry.second];
        const Parameters& operation = job.operations[entry.first].parameters;
        const auto report = [&](FindingKind kind) {
            result.proof.findings.push_back({kind, 0, entry.second, block.line, block.from});
        };
        if (block.move.feed > job.output.numberOr("top_feed", kInfinity) + kFeedRounding)
            report(FindingKind::TooFastFeed);
        if (operation.declares("speed") && operation.number("speed") > job.output.numberOr("top_speed", kInfinity))
            report(FindingKind::TooFastSpindle);
    }
}

}  // namespace

void checkMachine(const Job& job, JobResult& result) {
    const std::span<const Block> blocks = result.program.blocks;
    std::size_t begin = 0;
    for (const std::size_t end : clampingEnds(job, blocks)) {
        const std::span<const Block> own = blocks.subspan(begin, end - begin);
        for (Finding finding : checkTravels(own, travelsOf(job, own, begin == 0))) {
            finding.block += begin;
            result.proof.findings.push_back(finding);
        }
        begin = end;
    }
    checkFeedsAndSpeeds(job, result);
    std::ranges::stable_sort(result.proof.findings, std::greater(), &Finding::depth);
}

void timeProgram(const Job& job, JobResult& result, const Context& context) {
    MachineDynamics machine{.rapidRate = job.output.number("rapid_rate"),
                            .topFeed = job.output.numberOr("top_feed", kInfinity),
                            .acceleration = job.output.number("acceleration"),
                            .toolChange = job.output.number("tool_change"),
                            .rotaryRate = job.output.number("rotary_rate")};
    if (result.program.blending > 0) machine.cornerDeviation = result.program.blending;
    const std::span<const Block> blocks = result.program.blocks;
    std::size_t begin = 0;
    for (const std::size_t end : clampingEnds(job, blocks)) {
        for (const double seconds : blockSeconds(blocks.subspan(begin, end - begin), machine, context)) {
            result.operations[blocks[begin++].operation].minutes += seconds / 60;
            result.minutes += seconds / 60;
        }
    }
}

}  // namespace burin
