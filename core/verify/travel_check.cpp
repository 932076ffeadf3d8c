#include "core/verify/travel_check.h"

#include <cmath>

namespace burin {
namespace {

constexpr double kTravelSlack = 1e-6;

/// Calls `visit` with the places at which the block may be furthest along an axis, and how many axes are known there,
/// counted back from Z.
template <class Visit>
void visitExtremes(const Block& block, const Visit& visit) {
    const Move& move = block.move;
    if (move.axis.z() < 1 - 1e-9) return;
    visit(move.to, block.located ? 3 : 1);
    if (!block.located) return;
    visit(block.from, 3);
    if (move.curve == Curve::Line) return;
    const Vec2 start = inPlane(block.from - move.centre, move.plane);
    const double first = std::atan2(start.y(), start.x());
    const double sweep = sweepOf(block.from, move);
    for (int quarter = -6; quarter <= 6; ++quarter)
        if (const double t = (quarter * kPi / 2 - first) / sweep; t > 0 && t < 1)
            visit(pointAlong(block.from, move, t), 3);
}

struct TravelEnd {
    double reach = -kInfinity;  ///< Outward.
    std::size_t block = 0;
    Vec3 tip = Vec3::Zero();
};

}  // namespace

std::vector<Finding> checkTravels(std::span<const Block> blocks, const Travels& travels) {
    if (!travels.axes[0].length && !travels.axes[1].length && !travels.axes[2].length) return {};
    std::array<std::array<TravelEnd, 2>, 3> ends;  // The low end, then the high.
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        const auto stickout = travels.stickouts.find(blocks[i].tool);
        const Vec3 up(0, 0, stickout == travels.stickouts.end() ? 0 : stickout->second);
        visitExtremes(blocks[i], [&](const Vec3& tip, int known) {
            for (int axis = 3 - known; axis < 3; ++axis)
                for (int side = 0; side < 2; ++side)
                    if (const double reach = (2 * side - 1) * (tip + up)[axis]; reach > ends[axis][side].reach)
                        ends[axis][side] = {reach, i, tip};
        });
    }
    std::vector<Finding> findings;
    for (int axis = 0; axis < 3; ++axis) {
        const auto& [length, zero] = travels.axes[axis];
        const auto& [low, high] = ends[axis];
        const auto report = [&](const TravelEnd& end, double excess) {
            if (excess > kTravelSlack)
                findings.push_back({FindingKind(int(FindingKind::TravelX) + axis), excess, end.block,
                                    blocks[end.block].line, end.tip});
        };
        if (length && zero) {
            report(low, low.reach - *zero);
            report(high, high.reach + *zero - *length);
        } else if (length) {
            report(low.block > high.block ? low : high, low.reach + high.reach - *length);
        }
    }
    return findings;
}

}  // namespace burin
