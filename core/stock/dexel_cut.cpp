// Cutting is dropping, upside down. A point is swept when the cutter, somewhere on the path, holds it: that is, when
// the cutter with its tip on the point's mirror image touches the path's mirror image. So the path goes into a height
// tree, and each ray asks a probe about all the strokes at once.
#include "core/stock/dexel_cut.h"

#include "core/base/parallel.h"
#include "core/contact/assembly.h"
#include "core/stock/tilted_cut.h"

namespace burin {
namespace {

constexpr float kSweptSlack = 2e-4F;
constexpr float kFar = std::numeric_limits<float>::max();

bool isUpright(const Vec3& axis) { return axis.z() > 0 && xy(axis).norm() < 1e-9; }

/// The strokes as triangles without width. Long ones go in pieces, which a tree bounds better.
TriangleMesh mirroredPath(std::span<const Stroke> strokes, const Eigen::Matrix3d& mirror, double radius) {
    TriangleMesh path;
    for (const Stroke& stroke : strokes) {
        const Vec3 from = mirror * stroke.from, to = mirror * stroke.to;
        const int pieces = int(std::clamp(xy(to - from).norm() / (2 * radius), 1.0, 16.0));
        path.vertices.push_back(from);
        for (int i = 1; i <= pieces; ++i) {
            const auto start = std::uint32_t(path.vertices.size() - 1);
            path.vertices.emplace_back(from + (to - from) * (double(i) / pieces));
            path.triangles.push_back({start, start + 1, start});
        }
    }
    return path;
}

/// The nodes in a box, and one more on every side, which may lie outside the grid.
struct NodeRange {
    NodeRange(const DexelStock& stock, const Box3& box) {
        for (int axis = 0; axis < 3; ++axis) {
            first[axis] = stock.nodesBefore(axis, float(box.min()[axis] - stock.origin()[axis])) - 1;
            last[axis] = stock.nodesBefore(axis, float(box.max()[axis] - stock.origin()[axis]));
        }
    }
    int size(int axis) const { return last[axis] - first[axis] + 1; }

    std::array<int, 3> first{}, last{};
};

/// The lowest that a cutter reaches over a place, where `probe` is on the mirrored path.
struct SweepUnderside {
    Probe probe;
    double ceiling;

    double operator()(const Vec2& at) { return -probe.drop(at, -ceiling); }
    /// Quicker, since the first stroke that goes so low will do.
    bool isUnder(const Vec3& point) { return probe.hits(withZ(xy(point), -point.z())); }
};

/// The top of the part with a skin on it, where `probe` is a ball as thick as the skin.
struct SkinTop {
    Probe probe;
    double floor;

    double operator()(const Vec2& at) {
        const double skin = probe.cutter().radius;
        return probe.drop(at, floor - skin) + skin;
    }
    bool isUnder(const Vec3& point) { return (*this)(xy(point)) < point.z(); }
};

/// An upright tool removes all above a height, so one drop a node serves the rays of all three families. `Heights`
/// gives that height over a place, and is copied for each thread.
template <class Heights>
class UprightCut {
public:
    UprightCut(DexelStock& stock, const Heights& probe, const NodeRange& range)
        : stock_(stock), probe_(probe), range_(range), heights_(std::size_t(range.size(0)) * range.size(1)) {}

    void run(const Context& context) {
        parallelFor(range_.size(1), context.stage(0, 0.8),
                    [&](std::size_t row) { cutDown(range_.first[1] + int(row)); });
        for (int axis = 0; axis < 2; ++axis) {
            parallelFor(range_.size(1 - axis) - 2, context.stage(0.8 + 0.1 * axis, 0.9 + 0.1 * axis),
                        [&](std::size_t sheet) { cutAcross(axis, range_.first[1 - axis] + 1 + int(sheet)); });
        }
    }

private:
    /// The sweep's underside over a place along a sheet.
    struct Sample {
        float place, height;
    };

    /// One sheet of level rays, as the underside passes down and up through them.
    struct Crossing {
        Heights probe;
        int axis, sheet;
        std::vector<float> entered;
        std::vector<RayCut> cuts;
    };

    float& height(int i, int j) {
        return heights_[std::size_t(j - range_.first[1]) * range_.size(0) + (i - range_.first[0])];
    }

    float underside(Heights& probe, const Vec2& at) const {
        return float(std::max(probe(at) - stock_.origin().z(), -stock_.pitch().z()));
    }

    Sample sampleAt(Crossing& crossing, float place) const {
        return {place, underside(crossing.probe, xy(stock_.pointOn(crossing.axis, crossing.sheet, 0, place)))};
    }

    void cutDown(int j) {
        Heights probe = probe_;
        std::vector<RayCut> cuts;
        for (int i = range_.first[0]; i <= range_.last[0]; ++i) {
            const float z = height(i, j) = underside(probe, xy(stock_.pointOn(2, j, i, 0)));
            if (const auto ends = stock_.ends(2, j, i); !ends.empty() && z < ends.back()) cuts.push_back({i, z, kFar});
        }
        stock_.remove(2, j, cuts);
    }

    void cutAcross(int axis, int sheet) {
        Crossing crossing{probe_, axis, sheet, std::vector(stock_.count(2), -kFar), {}};
        const auto sample = [&](int i) {
            return Sample{stock_.node(axis, i), axis == 0 ? height(i, sheet) : height(sheet, i)};
        };
        const auto bendAt = [&](int i) {
            if (i == range_.first[axis] || i == range_.last[axis]) return 0.0F;
            return std::abs(sample(i - 1).height - 2 * sample(i).height + sample(i + 1).height);
        };
        for (int i = range_.first[axis]; i < range_.last[axis]; ++i)
            follow(crossing, sample(i), sample(i + 1), std::max(bendAt(i), bendAt(i + 1)), 0);
        for (int k = stock_.nodesBefore(2, sample(range_.last[axis]).height); k < stock_.count(2); ++k)
            crossing.cuts.push_back({k, crossing.entered[k], kFar});
        std::ranges::stable_sort(crossing.cuts, {}, &RayCut::ray);
        stock_.remove(axis, sheet, crossing.cuts);
    }

    /// Takes the underside as straight between the samples, unless it is steep there or has a `bend`: a second
    /// difference.
    void follow(Crossing& crossing, const Sample& a, const Sample& b, float bend, int depth) const {
        const int from = stock_.nodesBefore(2, a.height), to = stock_.nodesBefore(2, b.height);
        if (from == to) return;
        if (depth < kWallHalvings && std::max(std::abs(b.height - a.height), 32 * bend) > stock_.pitch().z()) {
            const Sample middle = sampleAt(crossing, (a.place + b.place) / 2);
            bend = std::abs(a.height - 2 * middle.height + b.height);
            follow(crossing, a, middle, bend, depth + 1);
            follow(crossing, middle, b, bend, depth + 1);
            return;
        }
        const Sample &low = to < from ? b : a, &high = to < from ? a : b;
        for (int k = std::min(from, to); k < std::max(from, to); ++k) {
            const float place = depth == kWallHalvings ? low.place : sweptEnd(crossing, stock_.node(2, k), low, high);
            if (to < from)
                crossing.entered[k] = place;
            else
                crossing.cuts.push_back({k, crossing.entered[k], place});
        }
    }

    /// Where the ray at `level` leaves the sweep, between a sample under it and one over it. The place is always one
    /// that was swept, so the grid's error is material left, and never a gouge.
    float sweptEnd(Crossing& crossing, float level, const Sample& low, const Sample& high) const {
        for (const float aim : {0.005F, 0.04F, 0.3F}) {  // Under the level, in cells.
            const float under = level - aim * float(stock_.pitch().z());
            if (under <= low.height) break;
            const float place =
                std::lerp(low.place, high.place, std::min(1.0F, (under - low.height) / (high.height - low.height)));
            const Vec2 at = xy(stock_.pointOn(crossing.axis, crossing.sheet, 0, place));
            if (crossing.probe.isUnder(withZ(at, stock_.origin().z() + level + kSweptSlack))) return place;
        }
        return low.place;
    }

    DexelStock& stock_;
    const Heights& probe_;
    NodeRange range_;
    std::vector<float> heights_;
};

/// The part of mirrored space in which a ray of the stock can meet the cutter.
Box3 mirroredReach(const Box3& reach, const Eigen::Matrix3d& mirror, const Box3& path, double radius) {
    Box3 box = reach.transformed(Transform(mirror));
    for (int axis = 0; axis < 2; ++axis) {
        box.min()[axis] = std::max(box.min()[axis], path.min()[axis] - radius);
        box.max()[axis] = std::min(box.max()[axis], path.max()[axis] + radius);
    }
    return box;
}

}  // namespace

void cutStrokes(DexelStock& stock, const Profile& cutter, const Vec3& axis, std::span<const Stroke> strokes,
                const Context& context) {
    const Box3& box = stock.blank().box;
    const double top = axis.dot(box.center()) + axis.cwiseAbs().dot(box.sizes()) / 2;
    std::vector<Stroke> cutting;
    Box3 reach;
    for (const Stroke& stroke : strokes) {
        const double depth = top - std::min(axis.dot(stroke.from), axis.dot(stroke.to));
        if (depth <= 0) continue;
        cutting.push_back(stroke);
        for (const Vec3& end : {stroke.from, stroke.to}) reach.extend(end).extend(end + axis * depth);
    }
    if (cutting.empty()) return;
    reach = Box3(reach.min().array() - cutter.radius, reach.max().array() + cutter.radius);
    if (!reach.intersects(box)) return;

    const bool upright = isUpright(axis);
    const Vec3 side = upright ? Vec3::UnitX() : axis.unitOrthogonal();
    Eigen::Matrix3d mirror;
    mirror << side.transpose(), axis.cross(side).transpose(), -axis.transpose();
    const HeightTree tree(mirroredPath(cutting, mirror, cutter.radius), context.stage(0, 0.1));
    const Probe probe(tree, {cutter});
    const NodeRange range(stock, reach);
    if (upright) {
        UprightCut(stock, SweepUnderside{probe, box.max().z() + stock.pitch().z()}, range).run(context.stage(0.1, 1));
        return;
    }
    const Box3 mapped = mirroredReach(reach.intersection(box), mirror, tree.bounds(), cutter.radius);
    if (mapped.isEmpty()) return;
    const double cell = std::clamp(cutter.radius / 2, stock.resolution() / 2, stock.resolution());
    const SweepMap map(probe, mapped, cell, context.stage(0.1, 0.4));
    for (int along = 0; along < 3; ++along) {
        const int sheets = DexelStock::sheetAxis(along), rays = DexelStock::rayAxis(along);
        parallelFor(range.size(sheets) - 2, context.stage(0.4 + 0.2 * along, 0.6 + 0.2 * along), [&](std::size_t i) {
            cutTiltedSheet(stock, {probe, map, mirror}, along, range.first[sheets] + 1 + int(i), range.first[rays] + 1,
                           range.last[rays], stock.node(along, range.first[along]),
                           stock.node(along, range.last[along]));
        });
    }
}

void cutDownToSkin(DexelStock& stock, const TriangleMesh& part, double skin, const Vec3& axis, const Context& context) {
    const auto ball = [](double radius) { return assemblyOf({.diameter = 2 * radius}); };
    const Box3& box = stock.blank().box;
    if (isUpright(axis)) {
        const HeightTree tree(part, context.stage(0, 0.2));
        const SkinTop top{Probe(tree, ball(skin)), box.min().z() - stock.pitch().z()};
        return UprightCut(stock, top, NodeRange(stock, box)).run(context.stage(0.2, 1));
    }
    // A small ball is plunged at each point of a grid, until it is the skin's thickness from the part.
    const Eigen::Matrix3d toAxis = Eigen::Quaterniond::FromTwoVectors(axis, Vec3::UnitZ()).toRotationMatrix();
    const HeightTree tree(transformed(part, Transform(toAxis)), context.stage(0, 0.1));
    const double step = stock.resolution(), radius = 3 * step;
    Box3 turned;
    for (int i = 0; i < 8; ++i) turned.extend(toAxis * box.corner(Box3::CornerType(i)));
    const auto columns = std::size_t(turned.sizes().x() / step) + 2, rows = std::size_t(turned.sizes().y() / step) + 2;
    std::vector<Stroke> plunges(columns * rows);
    parallelFor(rows, context.stage(0.1, 0.2), [&](std::size_t row) {
        Probe probe(tree, ball(radius + skin));
        for (std::size_t column = 0; column < columns; ++column) {
            const Vec2 at = xy(turned.min()) + step * Vec2(double(column), double(row));
            const Vec3 tip = toAxis.transpose() * withZ(at, probe.drop(at, turned.min().z() - radius - skin) + skin);
            plunges[row * columns + column] = {tip, tip};
        }
    });
    cutStrokes(stock, ball(radius).front(), axis, plunges, context.stage(0.2, 1));
}

}  // namespace burin
