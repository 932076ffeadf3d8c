#include "core/contact/height_tree.h"

#include <algorithm>
#include <span>

#include "core/base/error.h"
#include "core/base/parallel.h"

namespace burin {
namespace {

using kernel::kWidth;
using Extent = Eigen::AlignedBox<float, 4>;  // The fourth axis is padding, so that boxes grow in one instruction.

struct Item {
    Extent box;
    std::uint32_t triangle;
};
using Items = std::span<Item>;

/// Sorts triangles into nodes and leaves. Only the shape of the tree depends on it, never an answer.
class Partitioner {
public:
    Partitioner(double size, const Context& context) : reach_(float(size) * 0.01F), context_(context) {}

    /// Up to eight groups, found by halving the costliest again and again.
    std::vector<Items> groups(Items items, int depth) const {
        std::vector<Items> found{items};
        while (found.size() < kWidth) {
            const auto largest = std::ranges::max_element(found, {}, &Items::size);
            if (largest->size() <= kWidth) break;
            const Items whole = *largest;
            const std::size_t first = depth < kernel::kMaxDepth / 2 ? halve(whole) : whole.size() / 2;
            *largest = whole.first(first);
            found.push_back(whole.subspan(first));
        }
        return found;
    }

private:
    static constexpr int kBins = 12;
    struct Bin {
        Extent box;
        std::size_t count = 0;
        void add(const Extent& other, std::size_t more) {
            box.extend(other);
            count += more;
        }
    };

    /// Stands for how often a query must open the group, times the leaves in it.
    float cost(const Bin& bin) const {
        const Eigen::Vector4f size = bin.box.sizes().array() + reach_;
        const std::size_t leaves = (bin.count + kWidth - 1) / kWidth;
        return (size.x() * size.y() + 0.5F * size.z() * (size.x() + size.y())) * float(leaves);
    }

    /// Reorders the items and returns the size of the first half.
    std::size_t halve(Items items) const {
        context_.checkpoint();
        Extent centres;
        for (const Item& item : items) centres.extend(item.box.center());
        const Eigen::Array4f scale = (kBins - 0.01F) / centres.sizes().array().max(1e-20F);
        const auto binsOf = [&](const Item& item) -> Eigen::Array4i {
            return ((item.box.center() - centres.min()).array() * scale).cast<int>();
        };
        std::array<std::array<Bin, kBins>, 3> bins;
        for (const Item& item : items) {
            const Eigen::Array4i at = binsOf(item);
            for (int axis = 0; axis < 3; ++axis) bins[axis][at[axis]].add(item.box, 1);
        }

        float least = std::numeric_limits<float>::infinity();
        int bestAxis = -1;
        int bestBin = 0;
        for (int axis = 0; axis < 3; ++axis) {
            std::array<Bin, kBins> above = bins[axis];
            for (int i = kBins - 2; i > 0; --i) above[i].add(above[i + 1].box, above[i + 1].count);
            Bin below;
            for (int i = 1; i < kBins && above[i].count > 0; ++i) {
                below.add(bins[axis][i - 1].box, bins[axis][i - 1].count);
                if (const float total = cost(below) + cost(above[i]); total < least) {
                    least = total;
                    bestAxis = axis;
                    bestBin = i;
                }
            }
        }
        if (bestAxis < 0) return items.size() / 2;
        return std::partition(items.begin(), items.end(),
                              [&](const Item& item) { return binsOf(item)[bestAxis] < bestBin; }) -
               items.begin();
    }

    float reach_;
    const Context& context_;
};

Vec3 upwardNormal(const std::array<Vec3, 3>& corners) {
    const Vec3 normal = doubleAreaOf(corners);
    return normal.z() < 0 ? Vec3(-normal) : normal;
}

void fillLane(kernel::Leaf& leaf, int lane, std::array<Vec3, 3> corners) {
    if (cross(xy(corners[1] - corners[0]), xy(corners[2] - corners[0])) < 0) std::swap(corners[1], corners[2]);
    Vec3 normal = upwardNormal(corners);
    normal = normal.norm() > 1e-100 ? normal.normalized() : Vec3::UnitZ();
    const double sine = xy(normal).norm();
    leaf.uphillX[lane] = sine > 0 ? -normal.x() / sine : 0;
    leaf.uphillY[lane] = sine > 0 ? -normal.y() / sine : 0;
    leaf.sinFace[lane] = sine;
    leaf.cosFace[lane] = normal.z();
    leaf.offset[lane] = std::max({normal.dot(corners[0]), normal.dot(corners[1]), normal.dot(corners[2])});
    for (int i = 0; i < 3; ++i) {
        const Vec3 edge = corners[(i + 1) % 3] - corners[i];
        const double run = xy(edge).norm();
        leaf.x[i][lane] = corners[i].x();
        leaf.y[i][lane] = corners[i].y();
        leaf.z[i][lane] = corners[i].z();
        leaf.inverseRun[i][lane] = run > 1e-10 ? 1 / run : 0;
        leaf.sinEdge[i][lane] = run > 1e-10 ? edge.z() / edge.norm() : 0;
    }
}

class TreeBuilder {
public:
    TreeBuilder(const TriangleMesh& mesh, const Box3& bounds, const Context& context)
        : mesh_(mesh),
          origin_(bounds.center()),
          pad_(1e-6 * bounds.diagonal().norm() + 1e-9),
          partitioner_(bounds.diagonal().norm(), context),
          context_(context) {
        items_.reserve(mesh.triangles.size());
        for (std::uint32_t i = 0; i < mesh.triangles.size(); ++i) {
            if (i % 4096 == 0) context.checkpoint();
            Extent box;
            for (const Vec3& p : corners(i)) box.extend(Eigen::Vector4f(float(p.x()), float(p.y()), float(p.z()), 0));
            items_.push_back({box, i});
        }
    }

    void build(std::vector<kernel::Node>& nodes, std::vector<kernel::Leaf>& leaves) {
        addNode(items_, 0, nodes);
        leaves.resize(leafItems_.size());
        parallelRuns(leaves.size(), 256, context_.stage(0.9, 1), [&](std::size_t begin, std::size_t end) {
            for (std::size_t i = begin; i < end; ++i)
                for (std::size_t lane = 0; lane < kWidth; ++lane)
                    fillLane(leaves[i], int(lane),
                             corners(leafItems_[i][lane < leafItems_[i].size() ? lane : 0].triangle));
        });
    }

private:
    std::array<Vec3, 3> corners(std::uint32_t triangle) const {
        const std::array<Vec3, 3> at = mesh_.corners(triangle);
        return {at[0] - origin_, at[1] - origin_, at[2] - origin_};
    }

    /// Appends the node for `items` and all below it, and returns their summed normal.
    Vec3 addNode(Items items, int depth, std::vector<kernel::Node>& nodes) {
        if (items.size() > 10000) context_.report(0.9 * double(items.data() - items_.data()) / double(items_.size()));
        const std::size_t index = nodes.size();
        nodes.emplace_back();
        kernel::Node node{};
        node.top.fill(-std::numeric_limits<float>::infinity());
        Vec3 sum = Vec3::Zero();
        int lane = 0;
        for (const Items group : partitioner_.groups(items, depth)) {
            Vec3 normal = Vec3::Zero();
            if (group.size() <= kWidth) {
                node.child[lane] = ~std::int32_t(leafItems_.size());
                leafItems_.push_back(group);
                for (const Item& item : group) normal += upwardNormal(corners(item.triangle));
            } else {
                node.child[lane] = std::int32_t(nodes.size());
                normal = addNode(group, depth + 1, nodes);
            }
            bound(node, lane++, group, normal == Vec3::Zero() ? fittedNormal(group) : normal);
            sum += normal;
        }
        nodes[index] = node;
        return sum;
    }

    /// For triangles without area, such as the moves of a path: the normal of the plane that fits their corners.
    Vec3 fittedNormal(Items items) const {
        const Vec3 first = corners(items.front().triangle)[0];
        Vec3 sum = Vec3::Zero();
        Eigen::Matrix3d spread = Eigen::Matrix3d::Zero();
        double count = 0;
        for (std::size_t i = 0; i < items.size(); i += 1 + items.size() / 64) {
            for (const Vec3& p : corners(items[i].triangle)) {
                sum += p - first;
                spread += (p - first) * (p - first).transpose();
                ++count;
            }
        }
        spread -= sum * sum.transpose() / count;
        spread.diagonal().array() += 1e-6 * spread.trace();  // Corners in line get a plane that is level across it.
        return spread.row(0).cross(spread.row(1)).transpose();
    }

    void bound(kernel::Node& node, int lane, Items items, const Vec3& normal) const {
        constexpr double kSteepest = 30;
        context_.checkpoint();
        const double run = std::max({normal.z(), xy(normal).norm() / kSteepest, 1e-100});
        const Vec2 gradient = (-xy(normal) / run).cast<float>().cast<double>();
        Extent box;
        double height = -kInfinity;
        for (const Item& item : items) {
            box.extend(item.box);
            for (const Vec3& p : corners(item.triangle)) height = std::max(height, p.z() - gradient.dot(xy(p)));
        }
        node.minX[lane] = float(box.min().x() - pad_);
        node.minY[lane] = float(box.min().y() - pad_);
        node.maxX[lane] = float(box.max().x() + pad_);
        node.maxY[lane] = float(box.max().y() + pad_);
        node.top[lane] = float(box.max().z() + pad_);
        node.slopeX[lane] = float(gradient.x());
        node.slopeY[lane] = float(gradient.y());
        node.height[lane] = float(height + pad_ * (1 + gradient.norm()));
        node.slope[lane] = float(gradient.norm());
        node.secant[lane] = float(std::sqrt(1 + gradient.squaredNorm()));
    }

    const TriangleMesh& mesh_;
    Vec3 origin_;
    double pad_;
    Partitioner partitioner_;
    const Context& context_;
    std::vector<Item> items_;
    std::vector<Items> leafItems_;
};

}  // namespace

HeightTree::HeightTree(const TriangleMesh& mesh, const Context& context)
    : bounds_(mesh.bounds()), origin_(bounds_.center()) {
    ensure(!mesh.triangles.empty(), "a height tree needs a triangle");
    TreeBuilder(mesh, bounds_, context).build(nodes_, leaves_);
}

double HeightTree::highestVertex(const Box2& area, double floor) const {
    const Box2 local = area.translated(-xy(origin_));
    double best = floor - origin_.z();
    std::vector<std::int32_t> open{0};
    while (!open.empty()) {
        const std::int32_t index = open.back();
        open.pop_back();
        for (int lane = 0; lane < kWidth; ++lane) {
            if (index >= 0) {
                const kernel::Node& node = nodes_[index];
                const Box2 box(Vec2(node.minX[lane], node.minY[lane]), Vec2(node.maxX[lane], node.maxY[lane]));
                if (node.top[lane] > best && box.intersects(local)) open.push_back(node.child[lane]);
                continue;
            }
            const kernel::Leaf& leaf = leaves_[~index];
            for (int i = 0; i < 3; ++i)
                if (local.contains(Vec2(leaf.x[i][lane], leaf.y[i][lane]))) best = std::max(best, leaf.z[i][lane]);
        }
    }
    return std::max(floor, best + origin_.z());
}

}  // namespace burin
