#include "core/verify/indexed_proof.h"

#include <algorithm>
#include <utility>

#include "core/machine/kinematics.h"

namespace burin {
namespace {

constexpr double kShownDegrees = 5;
constexpr double kShownDeviation = 0.001;

const IndexedScene& sceneOf(std::span<const IndexedScene> scenes, const Block& block) {
    return *std::ranges::upper_bound(scenes, std::size_t(block.operation), {}, &IndexedScene::endOperation);
}

bool standsAt(const Block& block, const Vec3& angles) {
    return (block.rotaryFrom - angles).isZero(1e-9) && (block.rotaryTo - angles).isZero(1e-9);
}

void appendTurned(const Block& block, const Eigen::Matrix3d& clamping, std::vector<Block>& blocks) {
    const Vec3 turn = block.rotaryTo - block.rotaryFrom;
    Eigen::Matrix3d toPart = clamping * partFromMachine(block.rotaryFrom);
    Block piece = block;
    piece.rotaryFrom = piece.rotaryTo = Vec3::Zero();
    if (turn.isZero(0) && toPart.isIdentity(0)) return blocks.push_back(piece);

    Pass points;
    const int steps = block.located ? int(turn.cwiseAbs().maxCoeff() / kShownDegrees) + 1 : 1;
    for (int step = 1; step < steps; ++step) points.push_back(pointAlong(block.from, block.move, double(step) / steps));
    if (steps > 1 || block.move.curve == Curve::Line)
        points.push_back(block.move.to);
    else
        appendChords(block.from, block.move, kShownDeviation, points);
    piece.move.curve = Curve::Line;
    piece.move.to = toPart * block.from;
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (!turn.isZero(0))
            toPart = clamping * partFromMachine(block.rotaryFrom + turn * (double(i + 1) / double(points.size())));
        piece.from = std::exchange(piece.move.to, toPart * points[i]);
        piece.move.axis = toPart.col(2);
        blocks.push_back(piece);
    }
}

}  // namespace

Proof proveIndexed(const Program& program, std::span<const IndexedScene> scenes, double turningRadius,
                   const Context& context) {
    const std::vector<Block>& blocks = program.blocks;
    Proof whole;
    for (std::size_t begin = 0, end = 0; begin < blocks.size(); begin = end) {
        const IndexedScene& indexed = sceneOf(scenes, blocks[begin]);
        Program upright{.blending = program.blending};
        std::vector<std::size_t> origins;
        for (; end < blocks.size() && &sceneOf(scenes, blocks[end]) == &indexed; ++end) {
            const Block& block = blocks[end];
            if (standsAt(block, indexed.angles)) {
                Block& own = upright.blocks.emplace_back(block);
                own.rotaryFrom = own.rotaryTo = Vec3::Zero();
                origins.push_back(end);
                continue;
            }
            double lowest = block.located ? std::min(block.from.z(), block.move.to.z()) : block.move.to.z();
            if (block.move.curve != Curve::Line) lowest -= 2 * (block.from - block.move.centre).norm();
            if (lowest < turningRadius)
                whole.findings.push_back(
                    {FindingKind::RapidInStock, turningRadius - lowest, end, block.line, block.move.to});
        }
        const auto share = [&](std::size_t index) { return double(index) / double(blocks.size()); };
        const auto tree = indexed.makeTree ? indexed.makeTree(context.stage(share(begin), share(begin))) : nullptr;
        ProofScene scene = indexed.scene;
        for (std::vector<Guard>& guards : scene.guards)
            for (Guard& guard : guards) guard.tree = guard.tree != nullptr ? guard.tree : tree.get();
        const Proof proof = prove(upright, scene, context.stage(share(begin), share(end)));
        whole.gouge = std::max(whole.gouge, proof.gouge);
        for (Finding finding : proof.findings) {
            finding.block = origins[finding.block];
            whole.findings.push_back(finding);
        }
    }
    std::ranges::stable_sort(whole.findings, std::greater(), &Finding::depth);
    return whole;
}

void intoPartFrame(std::span<const IndexedScene> scenes, Program& program, Proof& proof) {
    std::vector<Block> turned;
    std::vector<std::size_t> firsts;
    for (const Block& block : program.blocks) {
        firsts.push_back(turned.size());
        appendTurned(block, sceneOf(scenes, block).clamping, turned);
    }
    for (Finding& finding : proof.findings) {
        const Block& block = program.blocks[finding.block];
        finding.position = sceneOf(scenes, block).clamping * partFromMachine(block.rotaryTo) * finding.position;
        finding.block = firsts[finding.block];
    }
    program.blocks = std::move(turned);
}

}  // namespace burin
