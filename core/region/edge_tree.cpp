#include "core/region/edge_tree.h"

#include <algorithm>

namespace burin::planar {

EdgeTree::EdgeTree(EdgeLoops loops) : loops_(std::move(loops)) {
    std::vector<std::size_t> order;
    for (std::size_t i = 0; i < loops_.count(); ++i) {
        if (!loops_.loop(i).empty()) order.push_back(i);
    }
    nodes_.reserve(loops_.edges.size() / 2 + 2 * order.size());
    if (!order.empty()) addLoops(order);
    for (Node& node : nodes_)
        node.capsule.inverseLength2 = 1 / std::max((node.capsule.b - node.capsule.a).squaredNorm(), 1e-300);
}

EdgeTree::Capsule EdgeTree::around(const Capsule& first, const Capsule& second) {
    Capsule result = (first.b - first.a).squaredNorm() > (second.b - second.a).squaredNorm() ? first : second;
    for (const Vec2& a : {first.a, first.b}) {
        for (const Vec2& b : {second.a, second.b}) {
            if ((b - a).squaredNorm() > (result.b - result.a).squaredNorm()) result = {a, b};
        }
    }
    const auto reachOver = [&](const Capsule& part) {
        return part.radius + std::sqrt(std::max((nearestOnSegment(part.a, result.a, result.b) - part.a).squaredNorm(),
                                                (nearestOnSegment(part.b, result.a, result.b) - part.b).squaredNorm()));
    };
    result.radius = std::max(reachOver(first), reachOver(second));
    return result;
}

void EdgeTree::addBranch(const std::function<void()>& addFirst, const std::function<void()>& addSecond) {
    const std::size_t node = nodes_.size();
    nodes_.push_back({{Vec2::Zero(), Vec2::Zero()}});
    addFirst();
    const std::size_t second = nodes_.size();
    addSecond();
    nodes_[node].second = second;
    nodes_[node].capsule = around(nodes_[node + 1].capsule, nodes_[second].capsule);
}

void EdgeTree::addLoops(std::span<std::size_t> loops) {
    if (loops.size() == 1) return addRun(loops_.starts[loops[0]], loops_.starts[loops[0] + 1]);
    Box2 box;
    for (const std::size_t loop : loops) box.extend(loops_.loop(loop)[0].a);
    const int axis = box.sizes().x() > box.sizes().y() ? 0 : 1;
    const std::size_t half = loops.size() / 2;
    std::ranges::nth_element(loops, loops.begin() + half, {},
                             [&](std::size_t loop) { return loops_.loop(loop)[0].a[axis]; });
    addBranch([&] { addLoops(loops.first(half)); }, [&] { addLoops(loops.subspan(half)); });
}

void EdgeTree::addRun(std::size_t begin, std::size_t end) {
    if (end - begin > 8) {
        const std::array<std::size_t, 3> cuts = {begin, (begin + end) / 2, end};
        return addBranch([&] { addRun(cuts[0], cuts[1]); }, [&] { addRun(cuts[1], cuts[2]); });
    }
    Capsule capsule{loops_.edges[begin].a, loops_.edges[end - 1].b};
    double corner2 = 0;
    double sagitta = 0;
    for (std::size_t i = begin; i < end; ++i) {
        const Edge& edge = loops_.edges[i];
        corner2 = std::max(corner2, (nearestOnSegment(edge.b, capsule.a, capsule.b) - edge.b).squaredNorm());
        if (edge.isArc()) sagitta = std::max(sagitta, std::abs(bulgeOf(edge)) * (edge.b - edge.a).norm() / 2);
    }
    capsule.radius = std::sqrt(corner2) + sagitta + 1e-10;
    nodes_.push_back({capsule, begin, end});
}

[[gnu::flatten]] void EdgeTree::descend(std::size_t node, Search& search) const {
    const Node& here = nodes_[node];
    if (here.second == 0) {
        for (std::size_t i = here.begin; i < here.end; ++i) {
            const double distance2 = (nearestOn(loops_.edges[i], search.point) - search.point).squaredNorm();
            if (distance2 >= square(search.reach)) continue;
            search.reach = std::sqrt(distance2);
            search.found = i;
        }
        return;
    }
    std::pair near(nodes_[node + 1].capsule.distance2(search.point), node + 1);
    std::pair far(nodes_[here.second].capsule.distance2(search.point), here.second);
    if (far.first < near.first) std::swap(near, far);
    const auto reaches = [&](const std::pair<double, std::size_t>& child) {
        return child.first < square(search.reach + nodes_[child.second].capsule.radius);
    };
    if (reaches(near)) descend(near.second, search);
    if (reaches(far) && !(search.firstWillDo && search.found)) descend(far.second, search);
}

double EdgeTree::distance(const Vec2& point) const {
    Search search{point, kInfinity};
    if (!nodes_.empty()) descend(0, search);
    return search.reach;
}

std::optional<std::size_t> EdgeTree::edgeWithin(const Vec2& point, double reach) const {
    Search search{point, reach, true};
    if (!nodes_.empty() && reach > 0) descend(0, search);
    return search.found;
}

void EdgeTree::descend(std::size_t node, const Box2& box, const std::function<void(std::size_t)>& visit) const {
    const Node& here = nodes_[node];
    const Vec2 pad = Vec2::Constant(here.capsule.radius);
    if (!box.intersects(
            {here.capsule.a.cwiseMin(here.capsule.b) - pad, here.capsule.a.cwiseMax(here.capsule.b) + pad})) {
        return;
    }
    for (std::size_t i = here.begin; i < here.end; ++i) visit(i);
    if (here.second == 0) return;
    descend(node + 1, box, visit);
    descend(here.second, box, visit);
}

void EdgeTree::visitBox(const Box2& box, const std::function<void(std::size_t)>& visit) const {
    if (!nodes_.empty()) descend(0, box, visit);
}

void EdgeTree::visitRay(const Vec2& point, const std::function<void(std::size_t)>& visit) const {
    visitBox({point, Vec2(kInfinity, point.y())}, [&](std::size_t i) {
        const Edge& edge = loops_.edges[i];
        if (flipsRay(edge.a, edge.b, bulgeOf(edge), point)) visit(i);
    });
}

bool EdgeTree::encloses(const Vec2& point) const {
    bool inside = false;
    visitRay(point, [&](std::size_t) { inside = !inside; });
    return inside;
}

std::vector<std::size_t> parentsOf(const EdgeTree& tree, std::span<const Loop> loops, const Context& context) {
    std::vector<std::size_t> parents(loops.size(), kNoParent);
    if (loops.size() < 2) return parents;
    std::vector<double> sizes;
    for (const Loop& loop : loops) sizes.push_back(std::abs(signedArea(loop)));
    std::vector<char> around(loops.size(), 0);
    std::vector<std::size_t> met;
    for (std::size_t i = 0; i < loops.size(); ++i) {
        context.checkpoint();
        if (tree.loops().loop(i).empty()) continue;
        // Loops touch at vertices and at points of symmetry, so look from neither.
        const Edge& edge = *std::ranges::max_element(tree.loops().loop(i), {},
                                                     [](const Edge& e) { return (e.b - e.a).squaredNorm(); });
        met.clear();
        tree.visitRay(nearestOn(edge, edge.a + (edge.b - edge.a) * 0.381966), [&](std::size_t crossed) {
            met.push_back(tree.loops().loopOf(crossed));
            around[met.back()] ^= 1;
        });
        for (const std::size_t other : met) {
            const bool closer = parents[i] == kNoParent || sizes[other] < sizes[parents[i]];
            if (around[other] && sizes[other] > sizes[i] && closer) parents[i] = other;
            around[other] = 0;
        }
    }
    return parents;
}

}  // namespace burin::planar
