#include "core/pipeline/machine_use.h"

#include <algorithm>

#include <numeric>
#include "core/document/setups.h"
#include "core/pipeline/imported_program.h"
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

/// As the machine's own axes move; nothing when those are table axes. Arcs count by their ends.
std::vector<Block> inMachineAxes(const Job& job, std::span<const Block> blocks) {
    const Linkage linkage = tableConventionsOf(job).linkage;
    if (linkage.isPlain()) return {};
    std::map<int, Linkage> withTools;
    std::vector<Block> moved(blocks.begin(), blocks.end());
    for (Block& block : moved) {
        if (!withTools.contains(block.tool))
            withTools[block.tool] = linkage.withTool(toolNumbered(job, block.tool).stickout);
        block.from = withTools[block.tool].fromTableAxes({block.from, block.rotaryFrom}).linear;
        block.move.to = withTools[block.tool].fromTableAxes({block.move.to, block.rotaryTo}).linear;
        block.move.curve = Curve::Line;
    }
    return moved;
}

Travels travelsOf(const Job& job, std::span<const Block> blocks, bool firstClamping) {
    const MachineSettings machine = outputSettingsOf(job).machine;
    Travels travels;
    for (int axis = 0; axis < 3; ++axis)
        travels.axes[axis] = {machine.travels[axis], firstClamping ? machine.zeros[axis] : std::nullopt};
    for (const Block& block : blocks)
        if (!travels.stickouts.contains(block.tool))
            travels.stickouts[block.tool] = toolNumbered(job, block.tool).stickout;
    // A tool of unknown length is not shorter than the others by all of theirs.
    const bool unknown = std::ranges::any_of(travels.stickouts, [](const auto& each) { return each.second <= 0; });
    if (unknown && !travels.axes[2].zero) travels.stickouts.clear();
    return travels;
}

/// Tells the block of each operation in which `rateOf` is furthest above `limit`.
void checkRate(JobResult& result, FindingKind kind, double limit, double (*rateOf)(const Block&)) {
    const std::vector<Block>& blocks = result.program.blocks;
    std::map<int, std::size_t> fastest;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        if (blocks[i].move.kind == MoveKind::Rapid || rateOf(blocks[i]) <= limit) continue;
        std::size_t& best = fastest.try_emplace(blocks[i].operation, i).first->second;
        if (rateOf(blocks[i]) > rateOf(blocks[best])) best = i;
    }
    for (const auto& [operation, i] : fastest)
        result.proof.findings.push_back({kind, 0, i, blocks[i].line, blocks[i].from});
}

void checkFeedsAndSpeeds(const Job& job, JobResult& result) {
    constexpr double kFeedRounding = 1.3, kSpeedRounding = 0.5;  // Half the coarsest step that a post writes.
    const MachineSettings machine = outputSettingsOf(job).machine;
    if (machine.topFeed)
        checkRate(result, FindingKind::TooFastFeed, *machine.topFeed + kFeedRounding,
                  [](const Block& block) { return block.move.feed; });
    if (machine.topSpeed)
        checkRate(result, FindingKind::TooFastSpindle, *machine.topSpeed + kSpeedRounding,
                  [](const Block& block) { return double(block.speed); });
}

}  // namespace

void checkMachine(const Job& job, JobResult& result) {
    const std::vector<Block> moved = inMachineAxes(job, result.program.blocks);
    const std::span<const Block> blocks = moved.empty() ? result.program.blocks : moved;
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

MachineDynamics dynamicsOf(const Job& job) {
    const MachineSettings given = outputSettingsOf(job).machine;
    return {.rapidRate = given.rapidRate,
            .topFeed = given.topFeed.value_or(kInfinity),
            .acceleration = given.acceleration,
            .toolChange = given.toolChange,
            .rotaryRate = given.rotaryRate};
}

double minutesOf(std::span<const Block> blocks, const Job& job, const Context& context) {
    const std::vector<double> seconds = blockSeconds(blocks, dynamicsOf(job), context);
    return std::reduce(seconds.begin(), seconds.end()) / 60;
}

void timeProgram(const Job& job, JobResult& result, const Context& context) {
    const MachineDynamics machine = dynamicsOf(job);

    const std::span<const Block> blocks = result.program.blocks;
    std::size_t begin = 0;
    for (const std::size_t end : clampingEnds(job, blocks)) {
        for (const double seconds : blockSeconds(blocks.subspan(begin, end - begin), machine, context)) {
            result.operations[blocks[begin++].operation].minutes += seconds / 60;
            result.minutes += seconds / 60;
            result.seconds.push_back(seconds);
        }
    }
}

}  // namespace burin
