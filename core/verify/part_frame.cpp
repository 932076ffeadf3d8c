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

void appendTurned(const Block& block, const Program& program, const Eigen::Matrix3d& clamping,
                  std::vector<Block>& blocks, std::vector<Vec3>& angles) {
    const Vec3 turn = block.rotaryTo - block.rotaryFrom;
    const Eigen::Matrix3d toPart = clamping * Kinematics::toPart(block.rotaryFrom);
    Block piece = block;
    piece.rotaryFrom = piece.rotaryTo = Vec3::Zero();
    piece.seconds = 0;
    const auto add = [&](const Pose& pose, double share) {
        piece.from = std::exchange(piece.move.to, pose.tip);
        piece.move.axis = pose.axis;
        piece.move.curve = Curve::Line;
        blocks.push_back(piece);
        angles.emplace_back(block.rotaryFrom + turn * share);
    };
    if (turn.isZero(0) && toPart.isIdentity(0)) {
        angles.push_back(block.rotaryTo);
        return blocks.push_back(piece);
    }
    piece.move.to = toPart * block.from;
    Pass ends{block.from};
    appendChords(block.from, block.move, kShownDeviation, ends);
    const auto shareOf = [&](double end) { return end / double(ends.size() - 1); };
    const auto axesAt = [&](std::size_t i) {
        return AxisPositions{ends[i], block.rotaryFrom + turn * shareOf(double(i))};
    };
    for (std::size_t i = 1; i < ends.size(); ++i) {
        if (turn.isZero(0)) {
            add({toPart * ends[i], toPart.col(2)}, 1);
            continue;
        }
        const ToolMotion motion(axesAt(i - 1), axesAt(i),
                                block.tipControlled ? Linkage{.tipControl = true} : program.linkage);
        const double fine = block.move.kind == MoveKind::Rapid ? 0 : std::sqrt(motion.stray(0) / kShownDeviation);
        const int steps =
            block.located ? int(std::min(std::max(turn.cwiseAbs().maxCoeff() / kShownDegrees, fine), 1e3)) + 1 : 1;
        for (int step = 1; step <= steps; ++step)
            add(motion.poseAt(double(step) / steps), shareOf(double(i - 1) + double(step) / steps));
    }
}

}  // namespace

BlockOrigins intoPartFrame(std::span<const SetupScene> setups, Program& program, Proof& proof) {
    std::vector<Block> turned;
    BlockOrigins origins;
    std::vector<std::size_t>& firsts = origins.firsts;
    for (const Block& block : program.blocks) {
        firsts.push_back(turned.size());
        appendTurned(block, program, clampingOf(setups, block), turned, origins.angles);
    }
    firsts.push_back(turned.size());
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
        for (std::size_t i = 0; i < proof.loads.size(); ++i) loads.resize(firsts[i + 1], proof.loads[i]);
        proof.loads = std::move(loads);
    }
    program.blocks = std::move(turned);
    return origins;
}

}  // namespace burin
