#include "core/verify/compensation.h"

#include <fmt/format.h>

#include <optional>
#include <span>

#include "core/base/error.h"

namespace burin {
namespace {

constexpr double kSamePlace = 1e-6;

bool movesInPlan(const Block& block) {
    return block.located && (block.move.curve != Curve::Line || xy(block.move.to) != xy(block.from));
}

/// The unit normal on the left of the block's line or circle, level with `point`.
Vec2 leftNormalAt(const Block& block, const Vec2& point) {
    if (block.move.curve == Curve::Line) return leftOf(xy(block.move.to - block.from)).normalized();
    return (point - xy(block.move.centre)).normalized() * (block.move.curve == Curve::Clockwise ? 1 : -1);
}

/// How far `point` lies to the left of the line or circle on which the block has the end `end`.
double leftDistance(const Block& block, const Vec2& end, const Vec2& point) {
    if (block.move.curve == Curve::Line) return leftNormalAt(block, point).dot(point - end);
    const Vec2 centre = xy(block.move.centre);
    return ((point - centre).norm() - (end - centre).norm()) * (block.move.curve == Curve::Clockwise ? 1 : -1);
}

[[noreturn]] void refuseShift(const Block& block, std::string_view cause) {
    throw InputError(fmt::format("line {}: under cutter compensation, {}", block.line, cause));
}

/// Where the two blocks cross once both are shifted to the left, by Newton's steps.
Vec2 shiftedCrossing(const Block& before, const Block& after, double shift) {
    const Vec2 corner = xy(before.move.to);
    Vec2 point = corner;
    for (int step = 0; step < 50; ++step) {
        const Vec2 miss(shift - leftDistance(before, corner, point), shift - leftDistance(after, corner, point));
        if (miss.norm() < kSamePlace) return point;
        const Vec2 a = leftNormalAt(before, point), b = leftNormalAt(after, point);
        point += (leftOf(a) * miss.y() - leftOf(b) * miss.x()) / cross(a, b);
    }
    refuseShift(after, "the cutter does not fit into a corner");
}

class Compensator {
public:
    Compensator(const Program& program, const std::map<int, Tool>& tools)
        : blocks_(program.blocks), tools_(tools), entersSquare_(program.entersSquare) {}

    void take(std::size_t index) {
        const Block& block = blocks_[index];
        const bool joined = at_ && block.located && !block.approach;
        if (!joined) at_.reset();
        if (block.side == 0) {
            if (joined && block.move.curve != Curve::Line) emit(index, straightTo(block, xy(block.from)));
            emit(index, block.move);
            at_.reset();
        } else if (movesInPlan(block)) {
            shiftMove(index);
        } else {
            Move move = block.move;
            move.to.head<2>() = at_.value_or(xy(move.to));
            emit(index, move);
        }
    }

    CompensatedProgram result;

private:
    static Move straightTo(const Block& block, const Vec2& place) {
        return {.to = withZ(place, block.from.z()), .kind = block.move.kind, .feed = block.move.feed};
    }

    void emit(std::size_t index, const Move& move) {
        std::vector<Block>& blocks = result.program.blocks;
        Block block = blocks_[index];
        if (at_) block.from = blocks.back().move.to;
        block.move = move;
        block.side = 0;
        blocks.push_back(block);
        result.origins.push_back(index);
        if (at_) at_ = xy(move.to);
    }

    /// The next block that moves in plan, if the shift lasts until then.
    const Block* following(std::size_t index) const {
        for (const Block& next : blocks_.subspan(index + 1)) {
            if (next.side != blocks_[index].side || !next.located || next.approach) break;
            if (movesInPlan(next)) return &next;
        }
        return nullptr;
    }

    /// The move that starts the shift begins on the path as written.
    static void enter(const Block& block, const Vec2& normal, Move& move) {
        const Vec2 back = xy(block.from - move.to);
        if (move.curve == Curve::Line) return;
        const double radius = back.squaredNorm() / (2 * normal.dot(back));  // Of the arc that ends tangent.
        if (!std::isfinite(radius) || (radius > 0) != (move.curve == Curve::Anticlockwise))
            refuseShift(block, "the first arc cannot reach the shifted path");
        move.centre.head<2>() = xy(move.to) + normal * radius;
    }

    /// Leads round an outer corner to the block's start, and refuses a block that inner corners have used up.
    void join(std::size_t index, const Vec2& start, const Move& move) {
        const Block& block = blocks_[index];
        if (rounds_) {
            Move corner = straightTo(block, start);
            corner.centre = block.from;
            if (block.move.kind != MoveKind::Rapid)
                corner.curve = block.side > 0 ? Curve::Clockwise : Curve::Anticlockwise;
            emit(index, corner);
        }
        const Vec3 from = result.program.blocks.back().move.to;
        const bool backward =
            move.curve == Curve::Line
                ? xy(move.to - from).dot(xy(block.move.to - block.from).normalized()) < -3 * kSmoothWithin
                : std::abs(sweepOf(from, move)) > std::abs(sweepOf(block.from, block.move)) + 0.01;
        if (backward) refuseShift(block, "the cutter does not fit between two corners");
    }

    void shiftMove(std::size_t index) {
        const Block& block = blocks_[index];
        if (block.move.axis != Vec3::UnitZ() || (block.move.curve != Curve::Line && block.move.plane != Plane::XY))
            refuseShift(block, "only moves in the XY plane are followed");
        const double shift = block.side * (block.shift > 0 ? double(block.shift) : tools_.at(block.tool).diameter / 2);
        const Vec2 end = xy(block.move.to);
        const Vec2 normal = leftNormalAt(block, end);
        const Vec2 outward = end - xy(block.move.centre);
        const double radius =
            block.move.curve == Curve::Line ? kInfinity : (outward + normal * shift).dot(outward.normalized());
        if (radius < -kSmoothWithin) refuseShift(block, "an arc is smaller than the cutter");

        Move move = block.move;
        move.to.head<2>() = end + normal * shift;
        if (radius < kSmoothWithin) move.curve = Curve::Line;  // The cutter fills the arc, and hardly moves.
        bool roundsNext = false;
        if (const Block* const next = following(index)) {
            const Vec2 nextNormal = leftNormalAt(*next, end);
            const double turn = 2 * std::asin(std::min(1.0, (nextNormal - normal).norm() / 2));
            const bool bends = turn * std::abs(shift) > kSmoothWithin && (entersSquare_ || turn > kLinuxCncSmoothTurn);
            const bool inner = cross(normal, nextNormal) * shift > 1e-9;
            const bool square = entersSquare_ && !at_ && move.curve == Curve::Line;
            if (square)
                move.to.head<2>() = end + nextNormal * shift;
            else if (bends && inner)
                move.to.head<2>() = shiftedCrossing(block, *next, shift);
            roundsNext = bends && !inner && !square;
        }
        if (at_)
            join(index, xy(block.from) + leftNormalAt(block, xy(block.from)) * shift, move);
        else
            enter(block, normal, move);
        emit(index, move);
        at_ = xy(move.to);
        rounds_ = roundsNext;
    }

    /// Rounded numbers bend a tangent joint by about this much of the shifted path.
    static constexpr double kSmoothWithin = 0.002;
    static constexpr double kLinuxCncSmoothTurn = 0.05;  ///< In radians. It takes a lesser one as no corner.

    std::span<const Block> blocks_;
    const std::map<int, Tool>& tools_;
    bool entersSquare_;
    std::optional<Vec2> at_;  ///< The cutter's centre, while it is off the path as written.
    bool rounds_ = false;     ///< The next move in plan starts at an outer corner.
};

}  // namespace

CompensatedProgram compensated(const Program& program, const std::map<int, Tool>& tools) {
    Compensator compensator(program, tools);
    for (std::size_t i = 0; i < program.blocks.size(); ++i) compensator.take(i);
    CompensatedProgram result = std::move(compensator.result);
    result.program.blending = program.blending;
    result.program.offsetsLengths = program.offsetsLengths;
    result.program.linkage = program.linkage;
    result.program.changes = program.changes;
    for (ChangeInPlace& change : result.program.changes)
        change.block = std::size_t(std::ranges::upper_bound(result.origins, change.block) - result.origins.begin()) - 1;
    return result;
}

}  // namespace burin
