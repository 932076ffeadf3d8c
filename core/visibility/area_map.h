// The cones of a whole area, from points spread evenly over it.
#pragma once
#include <memory>

#include "core/base/context.h"
#include "core/visibility/cone.h"

namespace burin {

/// An endless series of points on some triangles. Any first few of them are spread evenly by area.
class AreaSampler {
public:
    /// `mesh` must outlive this. No `triangles` stands for all of them.
    explicit AreaSampler(const TriangleMesh& mesh, std::span<const std::uint32_t> triangles = {},
                         const Context& context = {});

    double area() const { return ends_.empty() ? 0 : ends_.back(); }

    /// Needs an area above zero.
    SurfacePoint operator[](std::size_t index) const;

    std::vector<SurfacePoint> points(std::size_t begin, std::size_t end) const;

private:
    const TriangleMesh* mesh_;
    std::vector<std::uint32_t> triangles_;  ///< Those with an area; neighbours in space tend to be neighbours here.
    std::vector<double> ends_;              ///< The area up to the end of each.
};

/// Which directions reach which points. Each point stands for an equal share of the area. A wall parallel to the tool
/// counts as reached; a point where the ball does not fit is reached by none.
struct AreaMap {
    /// `directions` are unit vectors: a grid's centres, perhaps with others after them.
    explicit AreaMap(std::span<const Vec3> all) : directions(all.begin(), all.end()), reached(all.size()) {}

    std::vector<Vec3> directions;
    std::vector<SurfacePoint> points;
    std::vector<BitSet> cones;           ///< For each point, over `directions`.
    std::vector<std::uint32_t> reached;  ///< For each direction, the number of points.
    std::size_t tooTight = 0;            ///< The number of points where the ball does not fit.

    /// The heat map: the share of the area that a direction reaches.
    double share(std::size_t direction) const {
        return points.empty() ? 0 : double(reached[direction]) / double(points.size());
    }

    /// The intersection of the cones, over the points where the ball fits.
    BitSet common() const;
};

/// Adds the sampler's next points until the map has `count`. A hundred give a first picture at once; call again with
/// more to refine it. When cancelled, the map stays as it was.
void refine(AreaMap& map, const Obstacles& obstacles, const AreaSampler& sampler, const ReachSettings& settings,
            std::size_t count, const Context& context = {});

inline constexpr int kUnreached = -1;
inline constexpr int kTooTight = -2;

/// For each point, the index of the first of `directions` that reaches it, or kUnreached, or kTooTight.
std::vector<int> firstToReach(const Obstacles& obstacles, std::span<const SurfacePoint> points,
                              std::span<const Vec3> directions, const ReachSettings& settings,
                              const Context& context = {});

}  // namespace burin
