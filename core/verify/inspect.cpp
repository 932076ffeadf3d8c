#include "core/verify/inspect.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/base/parallel.h"
#include "core/verify/checks.h"
#include "core/verify/gathering.h"
#include "core/verify/gouge_kind.h"

namespace burin {
namespace {

constexpr double kSameAxisWithin = 1e-6;
constexpr double kFinestTolerance = 0.01;  ///< Depths come in hundredths of a tolerance, so a wide one is not used.
constexpr double kTiltedChords = 2e-4;

/// The blocks that share a tool axis, turned so that it is upright.
struct AxisFrame {
    Eigen::Matrix3d turn = Eigen::Matrix3d::Identity();
    Program program;
    std::vector<std::size_t> origins;  ///< The index that each block had.
};

AxisFrame frameFor(const Vec3& axis, std::span<const std::size_t> indices, const std::vector<Block>& blocks) {
    AxisFrame frame;
    const bool upright = axis == Vec3::UnitZ();
    const Vec3 x = axis.unitOrthogonal();
    if (!upright) frame.turn << x.transpose(), axis.cross(x).transpose(), axis.transpose();
    frame.program.blocks.reserve(indices.size());
    for (const std::size_t index : indices) {
        Block block = blocks[index];
        block.operation = 0;
        if (upright) {
            frame.program.blocks.push_back(block);
        } else {
            Pass chords{block.from};
            appendChords(block.from, block.move, kTiltedChords, chords);
            for (std::size_t i = 1; i < chords.size(); ++i) {
                block.from = frame.turn * chords[i - 1];
                block.move = {.to = frame.turn * chords[i], .kind = block.move.kind};
                frame.program.blocks.push_back(block);
            }
        }
        frame.origins.resize(frame.program.blocks.size(), index);
    }
    return frame;
}

class ProgramInspector {
public:
    ProgramInspector(const ProgramReading& reading, const InspectionScene& scene) : reading_(reading), scene_(scene) {
        exact_ = {.tools = scene.tools,
                  .stock = scene.stock,
                  .tolerance = std::min(scene.tolerance, kFinestTolerance),
                  .asWritten = true};
    }

    void check(const AxisFrame& frame, const Context& context) {
        const bool upright = frame.turn.isIdentity(0);
        const auto treeOf = [&](const TriangleMesh& mesh) {
            return HeightTree(transformed(mesh, Transform(frame.turn)), context.stage(0, 0));
        };
        if (upright)
            checkSolid(frame, *scene_.tree, false, context.stage(0, 0.6));
        else
            checkSolid(frame, treeOf(*scene_.part), false, context.stage(0, 0.6));
        if (!scene_.fixtures.triangles.empty())
            checkSolid(frame, treeOf(scene_.fixtures), true, context.stage(0.6, 0.7));
        if (scene_.stock && upright) checkStock(frame, context.stage(0.7, 1));
        if (scene_.stock && !upright) leaveUnchecked(frame.origins);
    }

    void leaveUnchecked(std::span<const std::size_t> indices) {
        const std::vector<Block>& blocks = reading_.program.blocks;
        std::vector<Finding> faults;
        for (const std::size_t i : indices)
            faults.push_back({FindingKind::Unchecked, 0, i, blocks[i].line, blocks[i].move.to});
        for (const Finding& first : worstOfStretches(faults, blocks, [](const Block&) { return false; }))
            result.proof.findings.push_back(first);
        result.faults.insert(result.faults.end(), faults.begin(), faults.end());
    }

    Inspection result;

private:
    void keep(const AxisFrame& frame, std::span<const Finding> faults, std::span<const Finding> worst) {
        const auto turnedBack = [&](Finding finding) {
            finding.block = frame.origins[finding.block];
            finding.position = frame.turn.transpose() * finding.position;
            finding.normal = frame.turn.transpose() * finding.normal;
            return finding;
        };
        std::ranges::transform(faults, std::back_inserter(result.faults), turnedBack);
        std::ranges::transform(worst, std::back_inserter(result.proof.findings), turnedBack);
    }

    void keepByKind(const AxisFrame& frame, const std::vector<Finding>& found) {
        std::map<FindingKind, std::vector<Finding>> byKind;
        for (const Finding& fault : found) byKind[fault.kind].push_back(fault);
        for (auto& [kind, faults] : byKind) {
            std::ranges::stable_sort(faults, {}, &Finding::block);
            const bool rapid = kind == FindingKind::RapidInStock;  // Each of those counts.
            keep(frame, faults, worstOfStretches(faults, frame.program.blocks, [=](const Block&) { return rapid; }));
        }
    }

    void checkSolid(const AxisFrame& frame, const HeightTree& tree, bool fixture, const Context& context) {
        const std::vector<Block>& blocks = frame.program.blocks;
        exact_.guards = {{Guard{&tree}}};
        Proof proof = checkAgainstPart(frame.program, exact_, context.stage(0, 0.9));
        if (!fixture) result.proof.gouge = std::max(result.proof.gouge, proof.gouge);
        std::erase_if(proof.findings, [&](const Finding& fault) { return fault.depth <= scene_.tolerance + 1e-9; });
        std::ranges::stable_sort(proof.findings, {}, &Finding::block);

        for (const FindingKind kind : {FindingKind::Gouge, FindingKind::Holder}) {
            std::vector<Finding> faults;
            std::ranges::copy_if(proof.findings, std::back_inserter(faults),
                                 [&](const Finding& fault) { return fault.kind == kind; });
            const auto probeFor = [&](const Block& block) {
                const Assembly bodies = assemblyOf(scene_.tools.at(block.tool));
                return Probe(tree, kind == FindingKind::Gouge ? Assembly{bodies[0]}
                                                              : Assembly(bodies.begin() + 1, bodies.end()));
            };
            std::vector<Finding> worst = worstOfStretches(faults, blocks, [&](const Block& block) {
                context.checkpoint();
                return !probeFor(block).grown(-scene_.tolerance).hits(block.from);
            });
            parallelFor(worst.size(), context.stage(0.9, 0.9), [&](std::size_t i) {
                const Block& block = blocks[worst[i].block];
                explain(worst[i], block, probeFor(block), scene_.tolerance);
                if (fixture) worst[i].kind = FindingKind::Fixture;
            });
            keep(frame, faults, worst);
        }
        checkUnknownWays(frame, proof.findings, context.stage(0.9, 1));
    }

    /// Rapids that are clear as straight lines, and moves from a place that the program does not give.
    void checkUnknownWays(const AxisFrame& frame, const std::vector<Finding>& known, const Context& context) {
        const bool straight = scene_.straightRapids || reading_.format == ProgramFormat::Apt;
        Program doubtful;
        std::vector<std::size_t> indices;
        for (std::size_t i = 0; i < frame.program.blocks.size(); ++i) {
            const Block& block = frame.program.blocks[i];
            if (block.located &&
                (straight || !mayDogleg(block) || std::ranges::binary_search(known, i, {}, &Finding::block)))
                continue;
            doubtful.blocks.push_back(block);
            indices.push_back(i);
        }
        ProofScene anyWay = exact_;
        anyWay.asWritten = false;
        anyWay.tolerance = scene_.tolerance;
        std::vector<Finding> faults = checkAgainstPart(doubtful, anyWay, context).findings;
        for (Finding& fault : faults) {
            fault.kind = doubtful.blocks[fault.block].located ? FindingKind::Dogleg : FindingKind::Unplaced;
            fault.block = indices[fault.block];
        }
        keepByKind(frame, faults);
    }

    void checkStock(const AxisFrame& frame, const Context& context) {
        ProofScene scene = exact_;
        scene.tolerance = scene_.tolerance;
        std::vector<Finding> faults = checkAgainstStock(frame.program, scene, context);
        if (scene_.straightRapids || reading_.format == ProgramFormat::Apt)
            std::erase_if(faults, [](const Finding& fault) { return fault.kind == FindingKind::Dogleg; });
        keepByKind(frame, faults);
    }

    const ProgramReading& reading_;
    const InspectionScene& scene_;
    ProofScene exact_;
};

std::vector<std::string> warningsOn(const ProgramReading& reading, const InspectionScene& scene, double gouge) {
    std::vector<std::string> warnings = reading.warnings;
    const std::vector<Block>& blocks = reading.program.blocks;
    const auto idle = std::ranges::find_if(
        blocks, [](const Block& block) { return block.move.kind != MoveKind::Rapid && !block.spindleOn; });
    if (idle != blocks.end())
        warnings.push_back(fmt::format("Line {}: it feeds with the spindle stopped.", idle->line));
    if (reading.program.blending > 0 && gouge + reading.program.blending > scene.tolerance)
        warnings.push_back(fmt::format("G64 lets the control leave the path by {} mm, on top of the depths given.",
                                       formatNumber(reading.program.blending, 4)));
    return warnings;
}

}  // namespace

Inspection inspect(const ProgramReading& reading, const InspectionScene& scene, const Context& context) {
    const std::vector<Block>& blocks = reading.program.blocks;
    std::map<std::array<double, 3>, std::vector<std::size_t>> byAxis;
    std::vector<std::size_t> turning;
    std::vector<std::size_t>* group = nullptr;
    Vec3 axis = Vec3::Zero();
    double widest = 0;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        const Block& block = blocks[i];
        const auto tool = scene.tools.find(block.tool);
        if (tool == scene.tools.end())
            throw InputError(fmt::format("line {}: there is no tool T{}", block.line, block.tool));
        if (!block.rotaryFrom.isZero(0) || !block.rotaryTo.isZero(0))
            throw InputError(fmt::format("line {}: it turns a rotary axis, which is not checked here", block.line));
        widest = std::max(widest, tool->second.diameter);
        const bool turned = (block.move.axis - axis).norm() > kSameAxisWithin;
        if (turned) {
            axis = (block.move.axis - Vec3::UnitZ()).norm() > kSameAxisWithin ? block.move.axis : Vec3::UnitZ();
            group = &byAxis[{axis.x(), axis.y(), axis.z()}];
        }
        (turned && i > 0 && !reading.sources[i].approach ? turning : *group).push_back(i);
    }

    ProgramInspector inspector(reading, scene);
    inspector.leaveUnchecked(turning);
    double done = 0;
    for (const auto& [direction, indices] : byAxis) {
        if (indices.empty()) continue;
        const double share = double(indices.size()) / double(blocks.size());
        inspector.check(frameFor(Vec3(direction.data()), indices, blocks), context.stage(done, done + share));
        done += share;
    }
    Inspection result = std::move(inspector.result);
    std::ranges::stable_sort(result.faults, {}, &Finding::block);
    context.checkpoint();
    std::ranges::stable_sort(result.proof.findings, {}, [](const Finding& f) { return std::pair(-f.depth, f.block); });
    result.regions = numberRegions(result.proof.findings, widest / 2);
    result.warnings = warningsOn(reading, scene, result.proof.gouge);
    return result;
}

}  // namespace burin
