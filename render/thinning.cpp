#include "render/thinning.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace burin::render {
namespace {

/// From keys to numbers, with room for a count that is known beforehand.
class NumberTable {
public:
    explicit NumberTable(std::size_t most) : keys_(std::bit_ceil(most + most / 2 + 1)), numbers_(keys_.size(), -1) {}

    /// -1 until it is set.
    std::int32_t& operator[](std::uint64_t key) {
        std::size_t at = (key * 0x9E3779B97F4A7C15U >> 32U) & (keys_.size() - 1);
        while (numbers_[at] >= 0 && keys_[at] != key) at = (at + 1) & (keys_.size() - 1);
        keys_[at] = key;
        return numbers_[at];
    }

private:
    std::vector<std::uint64_t> keys_;
    std::vector<std::int32_t> numbers_;
};

/// Gathers the primitives that it is given, with the points of each cube of a grid made one. It only rounds
/// points to cubes and never looks for neighbours, so it needs no PointIndex.
class Clusters {
public:
    Clusters(const Shape& shape, double side)
        : shape_(shape),
          scale_(float(1 / side)),
          leaders_(shape.points.size(), -1),
          copies_(shape.points.size(), -1),
          byCube_(shape.points.size()),
          byFacing_(shape.normals.size()),
          drawn_(shape.segments.size() / 2) {}

    void addTriangle(const std::int32_t* points) {
        const std::int32_t a = leaderOf(points[0]), b = leaderOf(points[1]), c = leaderOf(points[2]);
        if (a == b || b == c || a == c) return;
        for (int i = 0; i < 3; ++i) thin.triangles.push_back(copyOf(points[i]));
    }

    void addSegment(const std::int32_t* points) {
        const std::int32_t a = leaderOf(points[0]), b = leaderOf(points[1]);
        if (a == b ||
            std::exchange(drawn_[std::uint64_t(std::min(a, b)) << 32U | std::uint64_t(std::max(a, b))], 0) == 0)
            return;
        for (int i = 0; i < 2; ++i) thin.segments.push_back(copyOf(points[i]));
    }

    Shape thin;

private:
    /// The first point that was seen in the point's cube.
    std::int32_t leaderOf(std::int32_t point) {
        if (leaders_[point] >= 0) return leaders_[point];
        std::uint64_t cube = 0;
        for (const float coordinate : shape_.points[point])
            cube = (cube ^ cube >> 29U) * 0xBF58476D1CE4E5B9U + std::uint64_t(std::llrint(coordinate * scale_));
        std::int32_t& leader = byCube_[cube];
        if (leader < 0) leader = point;
        return leaders_[point] = leader;
    }

    /// Points that face different ways keep normals of their own, so that creases stay sharp.
    std::int32_t copyOf(std::int32_t point) {
        const std::int32_t leader = leaders_[point];
        std::uint64_t facing = leader;
        if (!shape_.normals.empty())
            for (const float part : shape_.normals[point])
                facing = facing * 8 + std::uint64_t(std::lrint(2 * part + 2) & 7);
        std::int32_t& copy = shape_.normals.empty() ? copies_[leader] : byFacing_[facing];
        if (copy >= 0) return copy;
        thin.points.push_back(shape_.points[leader]);
        if (!shape_.normals.empty()) thin.normals.push_back(shape_.normals[point]);
        return copy = std::int32_t(thin.points.size() - 1);
    }

    const Shape& shape_;
    float scale_;
    std::vector<std::int32_t> leaders_, copies_;
    NumberTable byCube_, byFacing_, drawn_;
};

/// `outside` has for each point a bit for each border that it lies beyond.
Shape clustered(const Shape& shape, double side, const std::vector<std::uint8_t>& outside) {
    Clusters clusters(shape, side);
    for (std::size_t i = 0; i < shape.triangles.size(); i += 3) {
        const std::int32_t* const points = &shape.triangles[i];
        if ((outside[points[0]] & outside[points[1]] & outside[points[2]]) == 0) clusters.addTriangle(points);
    }
    for (std::size_t i = 0; i < shape.segments.size(); i += 2) {
        const std::int32_t* const points = &shape.segments[i];
        if ((outside[points[0]] & outside[points[1]]) == 0) clusters.addSegment(points);
    }
    return std::move(clusters.thin);
}

}  // namespace

Shape thinnedFor(const Shape& shape, const Camera& camera, double pixels) {
    const Vec3 right = camera.right(), up = camera.up();
    const Vec2 half = (camera.size.array() / 2 + 2 * pixels) * camera.scale;
    std::vector<std::uint8_t> outside;
    outside.reserve(shape.points.size());
    for (const Eigen::Vector3f& point : shape.points) {
        const Vec3 offset = point.cast<double>() - camera.focus;
        const double x = offset.dot(right), y = offset.dot(up);
        outside.push_back((x < -half.x() ? 1 : 0) | (x > half.x() ? 2 : 0) | (y < -half.y() ? 4 : 0) |
                          (y > half.y() ? 8 : 0));
    }
    return clustered(shape, pixels * camera.scale, outside);
}

Shape draftOf(const Shape& shape, std::size_t most) {
    Eigen::AlignedBox3f box;
    for (const Eigen::Vector3f& point : shape.points) box.extend(point);
    const auto coarsened = [](const Shape& from, double side) {
        return clustered(from, side, std::vector<std::uint8_t>(from.points.size()));
    };
    double side = std::max<double>(box.sizes().maxCoeff(), 1e-6) / std::sqrt(double(most) / 2 + 1);
    Shape draft = coarsened(shape, side);
    while (primitivesOf(draft) > most) {
        side *= 1.4;
        draft = coarsened(draft, side);
    }
    return draft;
}

}  // namespace burin::render
