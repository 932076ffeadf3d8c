#include "core/stock/stock_lattice.h"

#include <bit>

#include "core/contact/assembly.h"
#include "core/stock/stock_field.h"

namespace burin {
namespace {

constexpr double kMostPointsAlong = 2000;

Eigen::Array3i memberOf(const Eigen::Array3i& node, int bit) {
    return 4 * node + Eigen::Array3i(bit & 3, bit >> 2 & 3, bit >> 4);
}

std::uint64_t bitFor(const Eigen::Array3i& member) {
    return std::uint64_t(1) << unsigned((member.x() & 3) | (member.y() & 3) << 2 | (member.z() & 3) << 4);
}

template <class Visit>
void visitBits(std::uint64_t bits, const Visit& visit) {
    for (; bits != 0; bits &= bits - 1) visit(std::countr_zero(bits));
}

/// A body at a pose, up to `top` above the tip.
struct PosedBody {
    const Profile& body;
    const Pose& pose;
    double top = kInfinity;

    double heightOf(const Vec3& point) const { return (point - pose.tip).dot(pose.axis); }

    /// How far above the underside the point lies, or may lie once it has moved by `margin`; negative outside.
    double depthOf(const Vec3& point, double margin) const {
        const double height = heightOf(point);
        if (height + margin < body.base || height - margin > top) return -1;
        const double aside2 = (point - pose.tip).squaredNorm() - square(height);
        if (aside2 > square(body.radius + margin)) return -1;
        return height + margin - body.base -
               body.rise(std::clamp(std::sqrt(std::max(0.0, aside2)) - margin, 0.0, body.radius));
    }
};

}  // namespace

StockLattice::StockLattice(const Stock& blank, double points)
    : blank_(blank),
      side_(std::max(std::cbrt(blank.box.volume() / points), blank.box.sizes().maxCoeff() / kMostPointsAlong)),
      counts_((blank.box.sizes().array() / (64 * side_)).cast<int>() + 1) {
    for (int level = 0; level < kLevels; ++level)
        levels_[level].resize(std::size_t(counts_.prod()) << unsigned(6 * (kLevels - 1 - level)));
    const Index ends = (blank.box.sizes().array() / side_ + 0.5).cast<int>();
    for (Index point = Index::Zero(); point.y() < ends.y(); ++point.y()) {
        for (point.x() = 0; point.x() < ends.x(); ++point.x()) {
            if (blank.distanceTo(xy(centreOf(-1, point))) > 0) continue;
            for (point.z() = 0; point.z() < ends.z(); ++point.z()) {
                std::uint64_t& brick = bitsAt(0, point / 4);
                for (int level = 1; brick == 0 && level < kLevels; ++level)
                    bitsAt(level, point / (4 << 2 * level)) |= bitFor(point / (1 << 2 * level));
                brick |= bitFor(point);
            }
        }
    }
}

std::uint64_t& StockLattice::bitsAt(int level, const Index& node) {
    const Index counts = counts_ * (16 >> 2 * level);
    return levels_[level][(std::size_t(node.z()) * counts.y() + node.y()) * counts.x() + node.x()];
}

std::uint64_t StockLattice::bitsAt(int level, const Index& node) const {
    const Index counts = counts_ * (16 >> 2 * level);
    if ((node < 0).any() || (node >= counts).any()) return 0;
    return levels_[level][(std::size_t(node.z()) * counts.y() + node.y()) * counts.x() + node.x()];
}

/// Points are at level -1.
Vec3 StockLattice::centreOf(int level, const Index& node) const {
    return blank_.box.min().array() + (node.cast<double>() + 0.5) * (side_ * (1 << 2 * (level + 1)));
}

template <class Near, class Visit>
void StockLattice::descend(int level, const Index& node, const Near& near, const Visit& visit) const {
    if (!near(centreOf(level, node), ((4 << 2 * level) - 1) * side_ * std::numbers::sqrt3 / 2)) return;
    if (level == 0) return visit(node);
    visitBits(bitsAt(level, node), [&](int bit) { descend(level - 1, memberOf(node, bit), near, visit); });
}

/// Visits the bricks that hold anything, and for whose ball `near(centre, radius)` holds.
template <class Near, class Visit>
void StockLattice::visitBricks(const Near& near, const Visit& visit) const {
    for (int i = 0; i < counts_.prod(); ++i)
        if (levels_.back()[i] != 0)
            descend(kLevels - 1, Index(i % counts_.x(), i / counts_.x() % counts_.y(), i / counts_.x() / counts_.y()),
                    near, visit);
}

template <class Gone>
void StockLattice::remove(const Index& brick, const Gone& gone) {
    std::uint64_t& bits = bitsAt(0, brick);
    visitBits(bits, [&](int bit) {
        if (gone(centreOf(-1, memberOf(brick, bit)))) bits &= ~(std::uint64_t(1) << unsigned(bit));
    });
    Index node = brick;
    for (int level = 1; level < kLevels && bitsAt(level - 1, node) == 0; ++level, node /= 4)
        bitsAt(level, node / 4) &= ~bitFor(node);
}

bool StockLattice::contains(const Vec3& point) const {
    if (!blank_.box.contains(point)) return false;
    const Index index = ((point - blank_.box.min()).array() / side_).cast<int>();
    return (bitsAt(0, index / 4) & bitFor(index)) != 0;
}

double StockLattice::volume() const {
    double count = 0;
    for (const std::uint64_t bits : levels_[0]) count += std::popcount(bits);
    return count * side_ * square(side_);
}

void StockLattice::cut(const Profile& cutter, const Vec3& axis, std::span<const Stroke> strokes,
                       const Context& context) {
    const Eigen::Matrix3d upright = frameAbout(axis).transpose();
    std::vector<Stroke> turned;
    turned.reserve(strokes.size());
    Box3 reach;
    for (const auto& [from, to] : strokes) {
        const Stroke& stroke = turned.emplace_back(Stroke{upright * from, upright * to});
        reach.extend(stroke.from).extend(stroke.to);
    }
    if (reach.isEmpty()) return;
    const double lowest = reach.min().z();
    reach = Box3(reach.min().array() - cutter.radius - side_, reach.max().array() + cutter.radius + side_);
    Box3 whole;
    for (int corner = 0; corner < 8; ++corner) whole.extend(upright * blank_.box.corner(Box3::CornerType(corner)));
    reach.max().z() = whole.max().z() + side_;
    reach = reach.intersection(Box3(whole.min() - Vec3(side_, side_, 1e4), whole.max().array() + side_));
    if (!(reach.sizes().array() > 0).all()) return;
    StockField field({reach}, 12 * side_);
    field.cut(cutter, Vec3::UnitZ(), turned, context);
    visitBricks(
        [&](const Vec3& centre, double radius) {
            const Vec3 at = upright * centre;
            return at.z() + radius > lowest && xy(reach).squaredExteriorDistance(xy(at)) < square(radius);
        },
        [&](const Index& brick) {
            remove(brick, [&](const Vec3& point) {
                const Vec3 at = upright * point;
                return xy(reach).contains(xy(at)) && at.z() > field.heightAt(xy(at));
            });
        });
}

void StockLattice::cut(const Tool& tool, const Toolpath& path, const Eigen::Matrix3d& toPart, const Context& context) {
    const Profile cutter = assemblyOf(tool)[0];
    std::vector<Stroke> strokes;
    Pass ends;
    for (std::size_t i = 0; i < path.moves.size(); ++i) {
        context.checkpoint();
        const Move& move = path.moves[i];
        if (move.kind == MoveKind::Rapid) continue;
        if (path.turns()) {
            bite(cutter, tool.cuttingLength(), ToolMotion(path.poseBefore(i), Pose{move.to, move.axis}), 0, 1);
            continue;
        }
        ends.assign(1, path.from(i));
        appendChords(path.from(i), move, side_ / 8, ends);
        for (std::size_t k = 1; k < ends.size(); ++k) strokes.push_back({toPart * ends[k - 1], toPart * ends[k]});
    }
    cut(cutter, toPart.col(2), strokes, context);
}

double StockLattice::depthOf(const Profile& body, const Pose& pose, double margin) const {
    const PosedBody posed{body, pose};
    double deepest = 0;
    visitBricks([&](const Vec3& centre, double radius) { return posed.depthOf(centre, radius + margin) > deepest; },
                [&](const Index& brick) {
                    visitBits(bitsAt(0, brick), [&](int bit) {
                        deepest = std::max(deepest, posed.depthOf(centreOf(-1, memberOf(brick, bit)), margin));
                    });
                });
    return deepest;
}

double StockLattice::collision(const Profile& body, const Pose& pose) const { return depthOf(body, pose, 0); }

/// The body half-way, grown by all that it moves, holds the sweep. The move is halved while that meets stock, and is
/// much larger than the body.
double StockLattice::collision(const Profile& body, const ToolMotion& motion, double from, double to) const {
    const Pose start = motion.poseAt(from), end = motion.poseAt(to), middle = motion.poseAt((from + to) / 2);
    const double reach = (middle.tip - blank_.box.center()).norm() + blank_.box.diagonal().norm() / 2;
    const double moves = ((end.tip - start.tip).norm() + (end.axis - start.axis).norm() * reach) / 2 +
                         2 * motion.stray(reach) * square(to - from);
    const Profile inner = body.grown(-std::min(1.5 * side_, 0.9 * body.radius));
    if (moves < side_ / 2) return depthOf(inner, middle, 0);
    if (depthOf(inner, middle, moves) == 0) return 0;
    const double first = collision(body, motion, from, (from + to) / 2);
    return first > 0 ? first : collision(body, motion, (from + to) / 2, to);
}

Bite StockLattice::bite(const Profile& cutter, double flutes, const ToolMotion& motion, double from, double to) {
    const Pose start = motion.poseAt(from), end = motion.poseAt(to);
    const double moves =
        (end.tip - start.tip).norm() + (end.axis - start.axis).norm() * std::min(flutes, 8 * cutter.radius);
    const int count = int(std::min(1e4, moves / std::max(side_, cutter.radius / 6))) + 1;
    Bite bite;
    for (int i = 1; i <= count; ++i) {
        const Pose pose = i == count ? end : motion.poseAt(std::lerp(from, to, double(i) / count));
        const PosedBody posed{cutter, pose, flutes};
        visitBricks([&](const Vec3& centre, double radius) { return posed.depthOf(centre, radius) > 0; },
                    [&](const Index& brick) {
                        remove(brick, [&](const Vec3& point) {
                            if (posed.depthOf(point, 0) <= 0) return false;
                            const double volume = side_ * square(side_), height = posed.heightOf(point);
                            bite = bite + Bite{volume, volume * height, volume * (square(height) + square(side_) / 12)};
                            return true;
                        });
                    });
    }
    return bite;
}

TriangleMesh StockLattice::lumpsWhere(const std::function<bool(const Vec3&)>& counts, const Context& context) const {
    TriangleMesh lumps;
    const auto isFull = [&](const Index& brick) { return ~bitsAt(0, brick) == 0; };
    visitBricks([](const Vec3& /*centre*/, double /*radius*/) { return true; },
                [&](const Index& brick) {
                    bool buried = isFull(brick);
                    for (int axis = 0; axis < 3; ++axis)
                        for (const int step : {-1, 1})
                            buried = buried && isFull(brick + step * Eigen::Vector3i::Unit(axis).array());
                    if (buried) return;
                    context.checkpoint();
                    Box3 box;
                    visitBits(bitsAt(0, brick), [&](int bit) { box.extend(centreOf(-1, memberOf(brick, bit))); });
                    for (int corner = 0; corner < 8; ++corner)
                        if (counts(box.corner(Box3::CornerType(corner))))
                            return addBox(lumps, Box3(box.min().array() - side_ / 2, box.max().array() + side_ / 2));
                });
    return lumps;
}

}  // namespace burin
