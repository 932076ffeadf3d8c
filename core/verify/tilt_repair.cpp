#include "core/verify/tilt_repair.h"

#include <numeric>

#include "core/verify/turning_check.h"

namespace burin {
namespace {

constexpr std::array kRepairTilts{1.0, 2.0, 3.0, 5.0, 7.0, 10.0, 14.0, 19.0, 25.0, 32.0};
constexpr int kTiltDirections = 12;

bool leansOrTurns(const Block& block) {
    return block.move.axis != Vec3::UnitZ() || !block.rotaryFrom.isZero(0) || !block.rotaryTo.isZero(0);
}

class Tilter {
public:
    Tilter(const ProgramReading& reading, const VerifyScene& scene, const Context& context)
        : reading_(reading), blocks_(reading.program.blocks), scene_(scene), context_(context) {
        if (std::ranges::any_of(blocks_, [](const Block& block) { return block.rotaryTo.y() != 0; })) tiltAxis_ = 1;
    }

    void mendAround(std::size_t faulty, Tilts& tilts) const {
        std::size_t first = faulty, last = faulty;
        const auto hits = [&](std::size_t i) { return !isClear(reading_.program, {&i, 1}); };
        while (first > 0 && hits(first - 1)) --first;
        while (last + 1 < blocks_.size() && hits(last + 1)) ++last;
        // The block before leads into the tilt, and the one after leads out of it.
        if (first < 2 || last + 1 == blocks_.size()) return;
        for (std::size_t i = first - 1; i <= last + 1; ++i)
            if (!reading_.sources[i].restatable || tilts.ends.contains(i) || blocks_[i].tool != blocks_[faulty].tool)
                return;
        std::vector<std::size_t> all(last - first + 3);
        std::iota(all.begin(), all.end(), 1);
        for (const double tilt : kRepairTilts)
            for (int way = 0; way < kTiltDirections; ++way) {
                const double angle = 2 * kPi * way / kTiltDirections;
                const Program trial = tilted(first - 1, last, tilt * Vec2(std::cos(angle), std::sin(angle)));
                if (!isClear(trial, all)) continue;
                for (const std::size_t i : all) tilts.ends[first - 2 + i] = trial.blocks[i];
                ++tilts.stretches;
                return;
            }
    }

private:
    bool isClear(const Program& program, std::span<const std::size_t> indices) const {
        return !program.blocks[indices[0]].located ||
               faultsWhileTurning(program, indices, scene_, context_.stage(0, 0)).faults.empty();
    }

    /// `by` is in degrees, across the axis that the block `reference` has.
    void tiltEnd(Block& block, const Block& reference, const Vec2& by) const {
        const double radius = scene_.tools.at(block.tool).diameter / 2;
        if (reading_.format == ProgramFormat::Apt) {
            const Vec3 across = reference.move.axis.unitOrthogonal();
            const Vec3 hinge = (across * by.x() + reference.move.axis.cross(across) * by.y()).normalized();
            const Vec3 axis = Eigen::AngleAxisd(radians(by.norm()), hinge) * block.move.axis;
            block.move.to += radius * (block.move.axis - axis);
            block.move.axis = axis;
            return;
        }
        const Vec3 centre = Kinematics::toPart(block.rotaryTo) * (block.move.to + radius * Vec3::UnitZ());
        block.rotaryTo[tiltAxis_] += by.x();
        block.rotaryTo.z() += by.y() / std::max(0.25, std::abs(std::sin(radians(reference.rotaryTo[tiltAxis_]))));
        block.rotaryTo = (block.rotaryTo.array() * 1e3).round() / 1e3;
        block.move.to = Kinematics::toPart(block.rotaryTo).transpose() * centre - radius * Vec3::UnitZ();
    }

    /// The blocks from the one before `first` to the one after `last`.
    Program tilted(std::size_t first, std::size_t last, const Vec2& by) const {
        Program trial{.blocks = {blocks_[first - 1]}};
        for (std::size_t i = first; i <= last + 1; ++i) {
            Block block = blocks_[i];
            block.from = trial.blocks.back().move.to;
            block.rotaryFrom = trial.blocks.back().rotaryTo;
            block.tipControlled = reading_.sources[i].onPart;
            if (i <= last) tiltEnd(block, blocks_[(first + last) / 2], by);
            trial.blocks.push_back(block);
        }
        return trial;
    }

    const ProgramReading& reading_;
    const std::vector<Block>& blocks_;
    const VerifyScene& scene_;
    const Context& context_;
    int tiltAxis_ = 0;
};

}  // namespace

Tilts tiltsClearing(const ProgramReading& reading, std::span<const Finding> faults, const VerifyScene& scene,
                    const Context& context) {
    Tilts tilts;
    const std::vector<Block>& blocks = reading.program.blocks;
    if (!reading.program.linkage.isPlain() || reading.format == ProgramFormat::Klartext) return tilts;
    const Tilter tilter(reading, scene, context);
    std::optional<std::size_t> seen;
    for (const Finding& fault : faults) {
        const Block& block = blocks[fault.block];
        const bool sameStretch = seen && fault.block <= *seen + 1;
        if (fault.kind != FindingKind::Holder && fault.kind != FindingKind::Fixture) continue;
        seen = fault.block;
        if (!sameStretch && leansOrTurns(block) && scene.tools.at(block.tool).shape == ToolShape::Ball &&
            !tilts.ends.contains(fault.block))
            tilter.mendAround(fault.block, tilts);
    }
    return tilts;
}

}  // namespace burin
