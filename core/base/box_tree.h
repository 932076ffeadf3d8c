#pragma once
#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "core/base/context.h"
#include "core/base/vec.h"

namespace burin {

/// A binary tree over boxes, which it knows by their places in the list given. Immutable.
class BoxTree {
public:
    explicit BoxTree(const std::vector<Box3>& boxes, const Context& context = {});

    /// Calls `visit` for every box that meets `box`.
    void meeting(const Box3& box, const std::function<void(std::uint32_t)>& visit) const;

    /// Calls `visit` for every box that `passes`, which must also be true of any box that holds such a one.
    void passing(const std::function<bool(const Box3&)>& passes, const std::function<void(std::uint32_t)>& visit) const;

    /// Calls `visit` for the boxes within `reach` of `point`, near ones first. It returns the reach from then on.
    void around(const Vec3& point, double reach, const std::function<double(std::uint32_t)>& visit) const;

private:
    /// The first child follows its parent. A leaf has no second child, and holds `item`.
    struct Node {
        Box3 box;
        std::uint32_t second = 0, item = 0;
    };
    struct Entry {
        Vec3 centre;
        std::uint32_t item;
    };
    template <class Test>
    void walk(const Test& passes, const std::function<void(std::uint32_t)>& visit) const;
    void build(const std::vector<Box3>& boxes, Entry* begin, Entry* end, const Context& context);

    std::vector<Node> nodes_;
};

}  // namespace burin
