#include "core/verify/registers.h"

#include <fmt/format.h>

#include <numeric>
#include "core/base/error.h"
#include "core/base/number.h"
#include "core/contact/probe.h"
#include "core/verify/compensation.h"

namespace burin {
namespace {

bool hasUnknownShift(const Block& block) { return block.side != 0 && block.shift == kShiftUnknown; }

/// What one value of a register does to the part.
struct RegisterTrial {
    double buried = 0;  ///< The share of the shifted length on which a cutter of half the size is in the part.
    bool gouges = false;
};

/// `written` holds the blocks from which those of `tried` come. The ways in and out tell nothing of the outline.
RegisterTrial trialOf(const CompensatedProgram& tried, std::span<const Block> written, const Tool& tool,
                      const VerifyScene& scene, const Context& context) {
    Probe whole = Probe(*scene.tree, assemblyOf(tool)).cutterAlone().grown(-scene.tolerance);
    Tool half = bareCutterOf(tool);
    for (double* const size : {&half.diameter, &half.cornerRadius, &half.tipDiameter, &half.flatTipDiameter})
        *size /= 2;
    Probe core = Probe(*scene.tree, assemblyOf(half)).cutterAlone();
    const Vec3 lift(0, 0, 2 * scene.tolerance);
    RegisterTrial trial;
    double length = 0;
    for (std::size_t index = 0; index < tried.origins.size(); ++index) {
        const Block& block = tried.program.blocks[index];
        const std::size_t origin = tried.origins[index];
        const bool follows = origin > 0 && written[origin - 1].side != 0 && written[origin].side != 0;
        context.checkpoint();
        if (!block.located || block.move.kind == MoveKind::Rapid) continue;
        Pass ends{block.from};
        appendChords(block.from, block.move, scene.tolerance / 4, ends);
        for (std::size_t i = 1; i < ends.size(); ++i) {
            const double step = follows ? (ends[i] - ends[i - 1]).norm() : 0;
            length += step;
            if (core.hits((ends[i - 1] + ends[i]) / 2 + lift)) trial.buried += step;
            trial.gouges = trial.gouges || whole.hits(ends[i - 1], ends[i]);
        }
    }
    trial.buried /= std::max(length, 1e-9);
    return trial;
}

/// A chamfer cutter is entered by its tip.
float wholeRadiusOf(const Tool& tool) {
    return float(tool.flatTipDiameter > 0 ? tool.flatTipDiameter / 2 : kShiftByRadius);
}

/// The tool's shifted blocks, each stretch with the block that ends it.
Program shiftedPartOf(const Program& program, int tool, float shift) {
    Program path{.entersSquare = program.entersSquare};
    const auto chosen = [&](const Block& block) { return hasUnknownShift(block) && block.tool == tool; };
    for (std::size_t i = 0; i < program.blocks.size(); ++i)
        if (chosen(program.blocks[i]) || (i > 0 && chosen(program.blocks[i - 1])))
            path.blocks.push_back(program.blocks[i]);
    for (Block& block : path.blocks) block.shift = shift;
    return path;
}

/// Whether the whole radius fits, and a sentence that says why.
std::pair<bool, std::string> fitOf(const Program& path, const VerifyScene& scene, const Context& context) {
    constexpr double kOutlineShare = 0.25;
    const Tool& tool = scene.tools.at(path.blocks[0].tool);
    CompensatedProgram unshifted{path, std::vector<std::size_t>(path.blocks.size())};
    std::iota(unshifted.origins.begin(), unshifted.origins.end(), 0);
    const RegisterTrial zero = trialOf(unshifted, path.blocks, tool, scene, context);
    RegisterTrial full;
    try {
        full = trialOf(compensated(path, scene.tools), path.blocks, tool, scene, context);
    } catch (const InputError&) {
        return {false, "It is taken as zero, since the control would stop at the whole radius."};
    }
    if (zero.buried > kOutlineShare && full.buried < zero.buried / 2)
        return {true,
                fmt::format("It is taken as the whole radius, {} mm, which fits the part. At zero the cutter "
                            "would run along the part's outline.",
                            formatNumber(path.blocks[0].shift > 0 ? path.blocks[0].shift : tool.diameter / 2, 4))};
    return {false, zero.gouges ? "It is taken as zero, since the path is not the part's outline."
                               : fmt::format("It is taken as zero, which fits the part. The whole radius would {}.",
                                             full.gouges ? "gouge it" : "leave more stock")};
}

void applyShifts(ProgramReading& reading, const std::map<int, Tool>& tools) {
    Program& program = reading.program;
    if (program.mayNotCompensate || std::ranges::count(program.blocks, 0, &Block::side) == std::ssize(program.blocks))
        return;
    CompensatedProgram shifted = compensated(program, tools);
    std::vector<BlockSource> sources;
    for (const std::size_t origin : shifted.origins) {
        sources.push_back(reading.sources[origin]);
        // The block that ends a shift does not start where it is written.
        if (origin > 0 && program.blocks[origin - 1].side != 0)
            sources.back().plain = sources.back().restatable = false;
    }
    program.blocks = std::move(shifted.program.blocks);
    program.changes = std::move(shifted.program.changes);
    reading.sources = std::move(sources);
}

}  // namespace

bool hasUnknownShifts(const Program& program) { return std::ranges::any_of(program.blocks, hasUnknownShift); }

void settleRegisters(ProgramReading& reading, const VerifyScene& scene, const Context& context) {
    for (const Block& first : reading.program.blocks) {
        if (!hasUnknownShift(first) || !scene.tools.contains(first.tool)) continue;
        const float shift = wholeRadiusOf(scene.tools.at(first.tool));
        const auto [whole, why] = fitOf(shiftedPartOf(reading.program, first.tool, shift), scene, context);
        reading.unchecked.push_back(fmt::format("Line {}: only the control knows the compensation register of T{}. {}",
                                                first.line, first.tool, why));
        reading.warnings.push_back(reading.unchecked.back());
        for (Block& block : reading.program.blocks) {
            if (!hasUnknownShift(block) || block.tool != first.tool) continue;
            block.shift = shift;
            if (!whole) block.side = 0;
        }
    }
}

void resolveForScene(ProgramReading& reading, const VerifyScene& scene, const Linkage& linkage) {
    settleRegisters(reading, scene);
    applyShifts(reading, scene.tools);
    intoTableAxes(reading, linkage, scene.tools);
}

}  // namespace burin
