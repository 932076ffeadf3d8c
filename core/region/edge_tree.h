#pragma once
#include <functional>
#include <optional>

#include "core/region/edge.h"

namespace burin::planar {

/// A hierarchy of capsules around runs of edges. A capsule hugs a smooth run to second order, so a circle that is
/// tangent to a dense curve opens a few nodes a level, where boxes would open ever more.
class EdgeTree {
public:
    explicit EdgeTree(EdgeLoops loops);

    const EdgeLoops& loops() const { return loops_; }

    double distance(const Vec2& point) const;

    /// Some edge that comes nearer than `reach`; the search tries the nearest first.
    std::optional<std::size_t> edgeWithin(const Vec2& point, double reach) const;

    /// Whether an odd number of loops enclose the point.
    bool encloses(const Vec2& point) const;

    /// The edges that the ray from `point` toward +X crosses an odd number of times.
    void visitRay(const Vec2& point, const std::function<void(std::size_t)>& visit) const;

    /// The edges that reach into `box`, and some that nearly do.
    void visitBox(const Box2& box, const std::function<void(std::size_t)>& visit) const;

private:
    struct Capsule {
        Vec2 a;
        Vec2 b;
        double radius = 0;
        double inverseLength2 = 0;  ///< Set once the tree is built.

        /// From the axis. Without a branch, a root or a division, as a search asks little else.
        double distance2(const Vec2& point) const {
            const double along = std::min(std::max((point - a).dot(b - a) * inverseLength2, 0.0), 1.0);
            return (point - a - (b - a) * along).squaredNorm();
        }
    };
    struct Node {
        Capsule capsule;
        std::size_t begin = 0;  ///< A leaf's edges.
        std::size_t end = 0;
        std::size_t second = 0;  ///< A branch's second child, 0 in a leaf. The first follows the node itself.
    };
    struct Search {
        Vec2 point;
        double reach = 0;
        bool firstWillDo = false;
        std::optional<std::size_t> found;
    };

    static Capsule around(const Capsule& first, const Capsule& second);
    void addBranch(const std::function<void()>& addFirst, const std::function<void()>& addSecond);
    void addLoops(std::span<std::size_t> loops);
    void addRun(std::size_t begin, std::size_t end);
    void descend(std::size_t node, Search& search) const;
    void descend(std::size_t node, const Box2& box, const std::function<void(std::size_t)>& visit) const;

    EdgeLoops loops_;
    std::vector<Node> nodes_;
};

inline constexpr std::size_t kNoParent = static_cast<std::size_t>(-1);

/// For each loop, the smallest one around it. The loops may touch but not cross.
std::vector<std::size_t> parentsOf(const EdgeTree& tree, std::span<const Loop> loops, const Context& context = {});

}  // namespace burin::planar
