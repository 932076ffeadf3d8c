#include "core/verify/part_frame.h"

#include <algorithm>
#include <utility>

#include "core/machine/kinematics.h"

namespace burin {
namespace {

constexpr double kShownDegrees = 5;
constexpr double kShownDeviation = 0.001;

Eigen::Matrix3d clampingOf(std::span<const SetupScene> setups, const Block& block) {
    if (setups.empty()) return Eigen::Matrix3d::Identity();
    return std::ranges::upper_bound(setups, std::size_t(block.operation), {}, &SetupScene::endOperation)->clamping;
}

void appendTurned(const Block& block, const Eigen::Matrix3d& clamping, std::vector<Block>& blocks) {
    const Vec3 turn = block.rotaryTo - block.rotaryFrom;
    Eigen::Matrix3d toPart = clamping * Kinematics::toPart(block.rotaryFrom);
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
            toPart = clamping * Kinematics::toPart(block.rotaryFrom + turn * (double(i + 1) / double(points.size())));
        piece.from = std::exchange(piece.move.to, toPart * points[i]);
        piece.move.axis = toPart.col(2);
        blocks.push_back(piece);
    }
}

}  // namespace

void intoPartFrame(std::span<const SetupScene> setups, Program& program, Proof& proof) {
    std::vector<Block> turned;
    std::vector<std::size_t> firsts;
    for (const Block& block : program.blocks) {
        firsts.push_back(turned.size());
        appendTurned(block, clampingOf(setups, block), turned);
    }
    for (std::vector<Finding>* const list : {&proof.findings, &proof.cautions, &proof.accepted}) {
        for (Finding& finding : *list) {
            const Block& block = program.blocks[finding.block];
            const Eigen::Matrix3d toPart = clampingOf(setups, block) * Kinematics::toPart(block.rotaryTo);
            finding.position = toPart * finding.position;
            finding.normal = toPart * finding.normal;
            finding.block = firsts[finding.block];
        }
    }
    if (!proof.loads.empty()) {
        std::vector<Load> loads;
        for (std::size_t i = 0; i < firsts.size(); ++i)
            loads.resize(i + 1 < firsts.size() ? firsts[i + 1] : turned.size(), proof.loads[i]);
        proof.loads = std::move(loads);
    }
    program.blocks = std::move(turned);
}

}  // namespace burin
