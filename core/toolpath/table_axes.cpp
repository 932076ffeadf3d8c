#include "core/toolpath/table_axes.h"

namespace burin {

void appendInTableAxes(const Block& block, const Linkage& linkage, std::vector<Block>& blocks) {
    constexpr double kChords = 2e-4;
    const bool turns = block.rotaryFrom != block.rotaryTo;
    const bool shiftsOnly = !turns && (linkage.keepsUpright() || block.rotaryTo.isZero(0));
    Pass ends{block.from};
    if (shiftsOnly || block.move.curve == Curve::Line)
        ends.push_back(block.move.to);
    else
        appendChords(block.from, block.move, kChords, ends);
    const auto count = double(ends.size() - 1);
    const auto axesAt = [&](std::size_t i) {
        const Vec3 rotary = i + 1 == ends.size()
                                ? block.rotaryTo
                                : Vec3(block.rotaryFrom + (block.rotaryTo - block.rotaryFrom) * double(i) / count);
        return linkage.toTableAxes({ends[i], rotary});
    };
    Block piece = block;
    piece.tipControlled = block.tipControlled || (linkage.tipControl && !shiftsOnly);
    piece.seconds = float(block.seconds / count);
    if (turns && block.seconds == 0 && block.move.kind != MoveKind::Rapid && block.move.feed > 0)
        piece.seconds = float(60 * lengthOf(block.from, block.move) / block.move.feed / count);
    if (shiftsOnly)
        piece.move.centre = linkage.toTableAxes({block.move.centre, block.rotaryTo}).linear;
    else
        piece.move.curve = Curve::Line;
    for (std::size_t i = 1; i < ends.size(); ++i) {
        const AxisPositions from = axesAt(i - 1), to = axesAt(i);
        piece.from = from.linear;
        piece.rotaryFrom = from.rotary;
        piece.move.to = to.linear;
        piece.rotaryTo = to.rotary;
        blocks.push_back(piece);
    }
}

std::vector<ToolMotion> motionsOf(const Program& program, std::size_t index, double stickout, double deviation) {
    const Block& block = program.blocks[index];
    Pass ends{block.from};
    appendChords(block.from, block.move, deviation, ends);
    const auto shareOf = [&](std::size_t i) { return double(i) / double(ends.size() - 1); };
    const Vec3 axis = block.move.axis.normalized();
    const Vec3 before = index > 0 && !block.approach ? program.blocks[index - 1].move.axis.normalized() : axis;
    std::vector<ToolMotion> motions;
    if (axis != Vec3::UnitZ() || before != axis) {
        const ToolMotion turning(Pose{block.from, before}, Pose{block.move.to, axis});
        const auto poseAt = [&](std::size_t i) { return Pose{ends[i], turning.poseAt(shareOf(i)).axis}; };
        for (std::size_t i = 1; i < ends.size(); ++i) motions.emplace_back(poseAt(i - 1), poseAt(i));
        return motions;
    }
    const Linkage linkage = block.tipControlled ? Linkage{.tipControl = true} : program.linkage.withTool(stickout);
    const auto axesAt = [&](std::size_t i) {
        return AxisPositions{ends[i], block.rotaryFrom + (block.rotaryTo - block.rotaryFrom) * shareOf(i)};
    };
    for (std::size_t i = 1; i < ends.size(); ++i) motions.emplace_back(axesAt(i - 1), axesAt(i), linkage);
    return motions;
}

}  // namespace burin
