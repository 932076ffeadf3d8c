#include "core/verify/program_repair.h"

#include "core/base/parallel.h"
#include "core/nc/post/program_patch.h"
#include "core/nc/read/program_file.h"
#include "core/verify/move_mender.h"
#include "core/verify/registers.h"
#include "core/verify/tilt_repair.h"

namespace burin {
namespace {

/// Lifting a cut leaves stock that a later rapid may meet, so one round need not be the last.
constexpr int kMostRounds = 4;

/// The blocks to replace, each with whether it meets the stock. All the blocks of a line go together.
std::map<std::size_t, bool> mendable(const ProgramReading& reading, const Verdict& inspection) {
    const std::vector<Block>& blocks = reading.program.blocks;
    std::map<std::size_t, bool> chosen;
    for (const Finding& fault : inspection.faults) {
        const Block& block = blocks[fault.block];
        const bool inStock = fault.kind == FindingKind::RapidInStock || fault.kind == FindingKind::Dogleg;
        const bool inSolid =
            fault.kind == FindingKind::Gouge || fault.kind == FindingKind::Holder || fault.kind == FindingKind::Fixture;
        const bool upright =
            (block.move.axis - Vec3::UnitZ()).norm() <= 1e-6 && block.rotaryFrom.isZero(0) && block.rotaryTo.isZero(0);
        if (!(inStock || inSolid) || !upright || !block.located || !reading.sources[fault.block].plain) continue;
        std::size_t first = fault.block;
        while (first > 0 && blocks[first - 1].line == block.line && !chosen.contains(first)) --first;
        for (std::size_t i = first; i < blocks.size() && blocks[i].line == block.line && !chosen.contains(i); ++i)
            chosen[i];
        chosen[fault.block] |= inStock;
    }
    return chosen;
}

std::vector<BlockPatch> patchesFor(const ProgramReading& reading, const std::map<std::size_t, bool>& chosen,
                                   const HeightTree& tree, const VerifyScene& scene, const Context& context) {
    const std::vector<Block>& blocks = reading.program.blocks;
    std::vector<BlockPatch> patches;
    patches.reserve(chosen.size());
    for (const auto& [index, inStock] : chosen) patches.push_back({index});
    const auto joined = [&](std::size_t next) {
        return next < blocks.size() && blocks[next].located && !reading.sources[next].approach;
    };
    parallelFor(patches.size(), context, [&](std::size_t i) {
        const std::size_t index = patches[i].block;
        const Block& block = blocks[index];
        const auto menderOf = [&](std::size_t at) {
            return MoveMender(tree, scene.tools.at(blocks[at].tool), scene.tolerance);
        };
        // A point that a kept block shares must stay where it is. One at a tool change must suit both tools.
        const auto endOf = [&](std::size_t at) {
            if (!joined(at + 1)) return menderOf(at).cleared(blocks[at].move.to);
            if (!chosen.contains(at) || !chosen.contains(at + 1)) return blocks[at].move.to;
            return menderOf(at + 1).cleared(menderOf(at).cleared(blocks[at].move.to));
        };
        MoveMender mender = menderOf(index);
        Vec3 to = endOf(index);
        const double stockTop = scene.stock && chosen.at(index) ? scene.stock->box.max().z() : -kInfinity;
        const Vec3 from = index > 0 && joined(index) ? endOf(index - 1)
                                                     : withZ(xy(to), std::max(to.z(), stockTop + 2 * kRapidClearance));
        const bool lastRetract =
            block.move.kind == MoveKind::Rapid && xy(block.from) == xy(to) && to.z() > from.z() && !joined(index + 1);
        if (lastRetract) to.head<2>() = xy(from);  // Nothing follows that needs the old place.
        patches[i].from = from;
        patches[i].moves = block.move.kind == MoveKind::Rapid ? mender.rapid(from, to, stockTop)
                                                              : mender.feed(block.from, block.move, from, to);
    });
    return patches;
}

}  // namespace

Repair repair(ProgramReading reading, const VerifyScene& scene, const GcodeOptions& options, const Context& context) {
    Repair result{.reading = std::move(reading)};
    result.inspection = result.before = verify(result.reading, scene, context.stage(0, 0.3));
    std::optional<HeightTree> withFixtures;
    if (!scene.fixtures.triangles.empty()) {
        TriangleMesh all = *scene.part;
        all.append(scene.fixtures);
        withFixtures.emplace(all, context.stage(0.3, 0.3));
    }
    for (int round = 0; round < kMostRounds; ++round) {
        const std::map<std::size_t, bool> chosen = mendable(result.reading, result.inspection);
        const Context stage = round == 0 ? context.stage(0.3, 1) : context.stage(1, 1);
        std::string text;
        if (chosen.empty()) {
            const Tilts tilts = tiltsClearing(result.reading, result.inspection.faults, scene, stage.stage(0, 0.4));
            if (tilts.ends.empty()) break;
            result.stretches += tilts.stretches;
            text = restatedText(result.reading, tilts.ends);
        } else {
            const HeightTree& tree = withFixtures ? *withFixtures : *scene.tree;
            text = patchedText(result.reading, patchesFor(result.reading, chosen, tree, scene, stage.stage(0, 0.4)),
                               context);
            for (const auto& [index, inStock] : chosen) result.stretches += chosen.contains(index + 1) ? 0 : 1;
        }
        std::vector<std::string> warnings = std::move(result.reading.warnings);
        result.reading = readProgram(std::move(text), options, stage.stage(0.4, 0.5));
        resolveForScene(result.reading, scene, options.table.linkage);
        result.reading.warnings = std::move(warnings);  // The caller may have added some.
        result.inspection = verify(result.reading, scene, stage.stage(0.5, 1));
    }
    return result;
}

}  // namespace burin
