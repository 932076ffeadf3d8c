#include "core/base/box_tree.h"

#include <algorithm>

namespace burin {

BoxTree::BoxTree(const std::vector<Box3>& boxes, const Context& context) {
    std::vector<Entry> entries;
    entries.reserve(boxes.size());
    for (std::uint32_t i = 0; i < boxes.size(); ++i) entries.push_back({boxes[i].center(), i});
    nodes_.reserve(2 * boxes.size());
    if (!entries.empty()) build(boxes, entries.data(), entries.data() + entries.size(), context);
}

void BoxTree::build(const std::vector<Box3>& boxes, Entry* begin, Entry* end, const Context& context) {
    const std::size_t self = nodes_.size();
    nodes_.push_back({boxes[begin->item], 0, begin->item});
    if (end - begin == 1) return;
    context.checkpoint();
    Box3 centres;
    for (const Entry* entry = begin; entry != end; ++entry) centres.extend(entry->centre);
    int axis = 0;
    centres.sizes().maxCoeff(&axis);
    Entry* const middle = begin + (end - begin) / 2;
    std::nth_element(begin, middle, end,
                     [&](const Entry& a, const Entry& b) { return a.centre[axis] < b.centre[axis]; });
    build(boxes, begin, middle, context);
    nodes_[self].second = std::uint32_t(nodes_.size());
    build(boxes, middle, end, context);
    nodes_[self].box = nodes_[self + 1].box.merged(nodes_[nodes_[self].second].box);
}

template <class Test>
void BoxTree::walk(const Test& passes, const std::function<void(std::uint32_t)>& visit) const {
    std::array<std::uint32_t, 64> stack{};
    for (std::size_t depth = nodes_.empty() ? 0 : 1; depth > 0;) {
        const std::uint32_t at = stack[--depth];
        const Node& node = nodes_[at];
        if (!passes(node.box)) continue;
        if (node.second == 0) {
            visit(node.item);
            continue;
        }
        stack[depth++] = node.second;
        stack[depth++] = at + 1;
    }
}

void BoxTree::meeting(const Box3& box, const std::function<void(std::uint32_t)>& visit) const {
    walk([&](const Box3& other) { return other.intersects(box); }, visit);
}

void BoxTree::passing(const std::function<bool(const Box3&)>& passes,
                      const std::function<void(std::uint32_t)>& visit) const {
    walk(passes, visit);
}

void BoxTree::around(const Vec3& point, double reach, const std::function<double(std::uint32_t)>& visit) const {
    const auto distance2 = [&](std::uint32_t node) { return nodes_[node].box.squaredExteriorDistance(point); };
    std::array<std::uint32_t, 64> stack{};
    for (std::size_t depth = nodes_.empty() ? 0 : 1; depth > 0 && reach > 0;) {
        const std::uint32_t at = stack[--depth];
        const Node& node = nodes_[at];
        if (distance2(at) >= square(reach)) continue;
        if (node.second == 0) {
            reach = visit(node.item);
            continue;
        }
        const bool firstIsNearer = distance2(at + 1) <= distance2(node.second);
        stack[depth++] = firstIsNearer ? node.second : at + 1;
        stack[depth++] = firstIsNearer ? at + 1 : node.second;
    }
}

}  // namespace burin
