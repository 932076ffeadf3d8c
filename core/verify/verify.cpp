#include "core/verify/verify.h"

#include <fmt/format.h>
#include <set>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/base/parallel.h"
#include "core/verify/block_limit.h"
#include "core/verify/compensation.h"
#include "core/verify/gathering.h"
#include "core/verify/gouge_kind.h"
#include "core/verify/machine_check.h"
#include "core/verify/registers.h"
#include "core/verify/state_check.h"
#include "core/verify/turning_check.h"
#include "core/verify/work_check.h"

namespace burin {
namespace {

bool isInSolid(FindingKind kind) {
    return kind == FindingKind::Gouge || kind == FindingKind::Holder || kind == FindingKind::Fixture;
}

Omission lackOfStock() {
    return {Omission::Kind::Stock,
            "No stock is given, so rapids, the holder and the depth of cut are not checked against it."};
}

Omission lackOfHolder(int tool) {
    return {Omission::Kind::Holder, fmt::format("T{} has no holder, so none is checked.", tool)};
}

class Verifier {
public:
    Verifier(const Program& program, const VerifyScene& scene)
        : program_(program), scene_(scene), work_(program, scene), state_(program, scene) {}

    std::optional<StockField> check(const UprightFrame& frame, const Context& context) {
        PartFaults inPart;
        std::vector<Finding> inStock;
        std::optional<StockField> stock;
        const auto checkPart = [&](const Context& within) {
            inPart = faultsInPart(frame, scene_, program_.blending, within);
        };
        // The stock must be cut in order, so one worker does that while the others check the part.
        if (frame.stock)
            sideBySide([&] { inStock = work_.run(frame, stock.emplace(*frame.stock, smallestRadius(frame)), context); },
                       [&] { checkPart(context.stage(0, 0)); });
        else
            checkPart(context);

        verdict_.proof.gouge = std::max(verdict_.proof.gouge, inPart.gouge);
        inPart.faults.insert(inPart.faults.end(), inStock.begin(), inStock.end());
        keep(frame, std::move(inPart.faults), context.stage(1, 1));
        state_.see(frame);
        for (const Block& block : frame.blocks)
            uncountedBlending_ = std::max(uncountedBlending_, limitOf(frame, block).uncountedBlending());
        withoutStock_ |= !frame.stock;
        stockSkin_ = std::max(stockSkin_, frame.stockSkin);
        return stock;
    }

    Verdict finish(OutsideFrames outside, const Context& context) {
        std::vector<Finding> faults = std::move(outside.faults);
        if (!outside.toSweep.empty()) sweep(outside.toSweep, faults, context);
        rapidsInStep_ = outside.rapidsInStep;
        std::ranges::copy(faultsInMachine(program_, scene_, context.stage(1, 1)), std::back_inserter(faults));
        const std::vector<Block>& blocks = program_.blocks;
        std::ranges::copy(state_.faults(), std::back_inserter(faults));
        keep({.blocks = blocks}, std::move(faults), context);

        std::ranges::stable_sort(verdict_.faults, {}, &Finding::block);
        listOmissions();
        work_.finish(verdict_.proof, context);
        context.checkpoint();
        std::ranges::stable_sort(verdict_.proof.findings, {}, [](const Finding& f) {
            return std::tuple(f.kind == FindingKind::Unplaced, -f.depth, f.block);
        });
        double widest = 0;
        for (const int number : toolsOf(blocks)) widest = std::max(widest, scene_.tools.at(number).diameter);
        verdict_.regions = numberRegions(verdict_.proof.findings, widest / 2);
        return std::move(verdict_);
    }

private:
    /// Adds the faults in stock to `inStock`.
    void sweep(std::span<const std::size_t> blocks, std::vector<Finding>& inStock, const Context& context) {
        PartFaults found;
        TurningStockFaults stock;
        sideBySide(
            [&] {
                if (scene_.stock) stock = work_.runTurning(blocks, *scene_.stock, context);
            },
            [&] { found = faultsWhileTurning(program_, blocks, scene_, context); });
        inStock.insert(inStock.end(), stock.faults.begin(), stock.faults.end());
        stockSkin_ = std::max(stockSkin_, stock.skin);
        verdict_.proof.gouge = std::max(verdict_.proof.gouge, found.gouge);
        for (std::vector<Finding>* const list : {&verdict_.faults, &verdict_.proof.findings})
            list->insert(list->end(), found.faults.begin(), found.faults.end());
        withoutStock_ |= !scene_.stock;
        sweptInStock_ = scene_.stock.has_value();
    }

    static std::set<int> toolsOf(std::span<const Block> blocks) {
        std::set<int> numbers;
        for (std::size_t i = 0; i < blocks.size(); ++i)
            if (i == 0 || blocks[i].tool != blocks[i - 1].tool) numbers.insert(blocks[i].tool);
        return numbers;
    }

    double smallestRadius(const UprightFrame& frame) const {
        double smallest = kInfinity;
        for (const int number : toolsOf(frame.blocks))
            smallest = std::min(smallest, scene_.tools.at(number).diameter / 2);
        return smallest;
    }

    BlockLimit limitOf(const UprightFrame& frame, const Block& block) const {
        return {block, frame, scene_.tolerance, program_.blending};
    }

    static const Guard& guardOf(const UprightFrame& frame, FindingKind kind, const Block& block) {
        return *std::ranges::find(frame.guardsOf(block), kind == FindingKind::Fixture, &Guard::fixture);
    }

    /// The bodies of the block's tool that a fault of this kind is about, against what they met.
    Probe probeFor(const UprightFrame& frame, FindingKind kind, const Block& block) const {
        const Guard& guard = guardOf(frame, kind, block);
        Assembly bodies = assemblyOf(scene_.tools.at(block.tool));
        if (kind == FindingKind::Holder) return {*guard.tree, Assembly(bodies.begin() + 1, bodies.end())};
        if (kind == FindingKind::Gouge) bodies.resize(1);
        return {*guard.tree, grown(bodies, guard.allowance)};
    }

    std::vector<Finding> worstOf(const UprightFrame& frame, std::span<const Finding> faults,
                                 const Context& context) const {
        const FindingKind kind = faults[0].kind;
        std::vector<Finding> worst = worstOfStretches(faults, frame.blocks, [&](const Block& block) {
            context.checkpoint();
            if (!isInSolid(kind)) return kind == FindingKind::RapidInStock;  // Each of those counts.
            const Guard guard = kind == FindingKind::Holder ? Guard() : guardOf(frame, kind, block);
            return !probeFor(frame, kind, block).grown(-limitOf(frame, block).depthInto(guard)).hits(block.from);
        });
        if (isInSolid(kind))
            parallelFor(worst.size(), context, [&](std::size_t i) {
                const Block& block = frame.blocks[worst[i].block];
                explain(worst[i], block, probeFor(frame, kind, block), scene_.tolerance);
            });
        return worst;
    }

    void keep(const UprightFrame& frame, std::vector<Finding> faults, const Context& context) {
        const auto inProgram = [&](Finding finding) {
            if (!frame.origins.empty()) finding.block = frame.origins[finding.block];
            finding.position = frame.toProgram * finding.position;
            finding.normal = frame.toProgram * finding.normal;
            return finding;
        };
        std::ranges::stable_sort(faults, {}, [](const Finding& fault) { return std::pair(fault.kind, fault.block); });
        std::ranges::transform(faults, std::back_inserter(verdict_.faults), inProgram);
        for (auto begin = faults.begin(); begin != faults.end();) {
            const auto end = std::ranges::upper_bound(begin, faults.end(), begin->kind, {}, &Finding::kind);
            std::ranges::transform(worstOf(frame, {begin, end}, context), std::back_inserter(verdict_.proof.findings),
                                   inProgram);
            begin = end;
        }
    }

    void listOmissions() {
        using Kind = Omission::Kind;
        std::vector<Omission>& list = verdict_.proof.unchecked;
        list = scene_.omissions;
        if (withoutStock_) list.push_back(lackOfStock());
        for (const int number : toolsOf(program_.blocks))
            if (scene_.tools.at(number).holderDiameter == 0) list.push_back(lackOfHolder(number));
        if (const std::optional<Omission> room = state_.omission()) list.push_back(*room);
        if (uncountedBlending_ > 0) {
            list.push_back(
                {Kind::Blending,
                 fmt::format("The program lets the control leave the path by {} mm, on top of the depths given.",
                             formatNumber(uncountedBlending_, 4))});
            verdict_.warnings.push_back(list.back().text);
        }
        if (const auto turning = std::ranges::find(verdict_.faults, FindingKind::Unchecked, &Finding::kind);
            turning != verdict_.faults.end())
            list.push_back(
                {Kind::TurningAxis,
                 fmt::format("Moves on which the tool's axis turns are not checked; the first is on line {}.",
                             turning->line)});
        if (sweptInStock_)
            list.push_back({Kind::Holding, "It is not checked whether cuts with five axes at once free the part."});
        if (rapidsInStep_)
            list.push_back(
                {Kind::TurningAxis,
                 fmt::format("Rapids of a leaning tool are taken to keep all axes in step; the first is on line {}.",
                             *rapidsInStep_)});
        if (stockSkin_ > 0)
            list.push_back(
                {Kind::CarriedStock,
                 fmt::format(
                     "After the tool's axis has turned, contact with stock that is under {} mm deep is not seen.",
                     formatNumber(stockSkin_, 2))});
    }

    const Program& program_;
    const VerifyScene& scene_;
    WorkCheck work_;
    StateCheck state_;
    Verdict verdict_;
    bool withoutStock_ = false, sweptInStock_ = false;
    std::optional<int> rapidsInStep_;
    double stockSkin_ = 0, uncountedBlending_ = 0;
};

Verdict verdictOnBlocks(const Program& program, const VerifyScene& scene, const Context& context) {
    Verifier verifier(program, scene);
    const auto check = [&](const UprightFrame& frame, const Context& within) { return verifier.check(frame, within); };
    return verifier.finish(visitFrames(program, scene, check, context), context.stage(1, 1));
}

/// Told by the blocks of the program as it is written.
Verdict verdictOnShifted(const CompensatedProgram& shifted, const VerifyScene& scene, const Context& context) {
    Verdict verdict = verdictOnBlocks(shifted.program, scene, context);
    Proof& proof = verdict.proof;
    for (std::vector<Finding>* const list : {&verdict.faults, &proof.findings, &proof.cautions, &proof.accepted})
        for (Finding& finding : *list) finding.block = shifted.origins[finding.block];
    std::vector<Load> loads(proof.loads.empty() ? 0 : shifted.origins.back() + 1);
    for (std::size_t i = 0; i < proof.loads.size(); ++i)
        if (Load& kept = loads[shifted.origins[i]]; proof.loads[i].force >= kept.force) kept = proof.loads[i];
    proof.loads = std::move(loads);
    return verdict;
}

/// The worse of the two, for a program that only some controls shift by the cutter's radius.
Verdict worseVerdict(const Program& program, const VerifyScene& scene, const Context& context) {
    Verdict plain = verdictOnBlocks(program, scene, context.stage(0, 0.5));
    std::optional<CompensatedProgram> shifted;
    try {
        shifted = compensated(program, scene.tools);
    } catch (const InputError& error) {
        plain.proof.unchecked.push_back(
            {Omission::Kind::Control,
             fmt::format("The path that LinuxCNC makes of D0 is not checked: {}.", error.what())});
        return plain;
    }
    Verdict other = verdictOnShifted(*shifted, scene, context.stage(0.5, 1));
    const auto badness = [](const Proof& proof) {
        return std::tuple(!proof.safe(), !proof.cautions.empty(), proof.gouge);
    };
    return std::move(badness(other.proof) > badness(plain.proof) ? other : plain);
}

}  // namespace

std::vector<Omission> foreseenOmissions(const VerifyScene& scene) {
    std::vector<Omission> list = scene.omissions;
    if (scene.setups.empty() ? !scene.stock : !scene.setups[0].stock) list.push_back(lackOfStock());
    for (const auto& [number, tool] : scene.tools)
        if (tool.holderDiameter == 0) list.push_back(lackOfHolder(number));
    if (const std::optional<Omission> unheld = unheldIn(scene)) list.push_back(*unheld);
    return list;
}

Verdict verify(const Program& program, const VerifyScene& scene, const Context& context) {
    for (const Block& block : program.blocks)
        if (!scene.tools.contains(block.tool))
            throw InputError(fmt::format("line {}: there is no tool T{}", block.line, block.tool));
    if (std::ranges::none_of(program.blocks, [](const Block& block) { return block.side != 0; }))
        return verdictOnBlocks(program, scene, context);
    if (program.mayNotCompensate) return worseVerdict(program, scene, context);
    return verdictOnShifted(compensated(program, scene.tools), scene, context);
}

Verdict verify(const ProgramReading& reading, VerifyScene scene, const Context& context) {
    const auto hasTool = [&](const Block& block) { return scene.tools.contains(block.tool); };
    if (hasUnknownShifts(reading.program) && std::ranges::all_of(reading.program.blocks, hasTool)) {
        ProgramReading settled = reading;
        settleRegisters(settled, scene, context.stage(0, 0));
        return verify(settled, std::move(scene), context);
    }
    scene.straightRapids |= reading.straightRapids || reading.format == ProgramFormat::Apt;
    for (const std::string& text : reading.unchecked) scene.omissions.push_back({Omission::Kind::Control, text});
    Verdict verdict = verify(reading.program, scene, context);
    verdict.warnings.insert(verdict.warnings.begin(), reading.warnings.begin(), reading.warnings.end());
    return verdict;
}

}  // namespace burin
