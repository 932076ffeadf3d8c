#include "core/strategy/scallop/fronts.h"

#include <algorithm>
#include <numeric>
#include <queue>

namespace burin {

/// The scallop between two balls is the way between their centres times that between their contacts, over 8 radii.
double costOfWay(const Vec3& way, const Vec3& changeOfNormal, double ball) {
    constexpr double kLeast = 0.85, kMost = 1.4;
    const double contacts = 1 - ball * changeOfNormal.dot(way) / std::max(way.squaredNorm(), 1e-12);
    return std::sqrt(std::clamp(contacts, square(kLeast), square(kMost)));
}

Vec3 weightedGradient(const TriangleMesh& mesh, const VertexField& field, std::uint32_t triangle) {
    const TriangleMesh::Triangle& corners = mesh.triangles[triangle];
    const std::array<Vec3, 3> p = mesh.corners(triangle);
    return doubleAreaOf(p).normalized().cross((p[0] - p[2]) * (field[corners[1]] - field[corners[0]]) +
                                              (p[1] - p[0]) * (field[corners[2]] - field[corners[0]]));
}

FrontMesh::FrontMesh(TriangleMesh mesh, const Context& context)
    : mesh_(std::move(mesh)),
      starts_(mesh_.vertices.size() + 1),
      fans_(3 * mesh_.triangles.size()),
      normals_(mesh_.vertices.size(), Vec3::Zero()) {
    constexpr int kNormalRounds = 4;
    std::vector<float> areas;
    areas.reserve(mesh_.triangles.size());
    for (std::size_t i = 0; i < mesh_.triangles.size(); ++i) {
        const Vec3 twice = doubleAreaOf(mesh_.corners(i));
        areas.push_back(float(twice.norm()));
        for (const std::uint32_t vertex : mesh_.triangles[i]) {
            ++starts_[vertex];
            normals_[vertex] += twice;
        }
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (std::uint32_t i = 0; i < mesh_.triangles.size(); ++i)
        for (const std::uint32_t vertex : mesh_.triangles[i]) fans_[--starts_[vertex]] = i;

    for (Vec3& normal : normals_) normal.normalize();
    for (int round = 0; round < kNormalRounds; ++round) {
        context.checkpoint();
        std::vector<Vec3> smoothed(normals_.size(), Vec3::Zero());
        for (std::size_t i = 0; i < mesh_.triangles.size(); ++i) {
            const TriangleMesh::Triangle& corners = mesh_.triangles[i];
            const Vec3 sum = (normals_[corners[0]] + normals_[corners[1]] + normals_[corners[2]]) * areas[i];
            for (const std::uint32_t vertex : corners) smoothed[vertex] += sum;
        }
        for (std::size_t i = 0; i < normals_.size(); ++i) normals_[i] = smoothed[i].normalized();
    }
}

/// By the quickest straight way from the opposite edge, along which the distances are taken to vary evenly.
double FrontMesh::arrivalAt(std::uint32_t vertex, std::uint32_t from, std::uint32_t other, const VertexField& distances,
                            double ball) const {
    const Vec3 toVertex = mesh_.vertices[vertex] - mesh_.vertices[from];
    const Vec3 edge = mesh_.vertices[other] - mesh_.vertices[from];
    const Vec3 change = normals_[vertex] - normals_[from], changeAlong = normals_[other] - normals_[from];
    const double length2 = edge.squaredNorm(), rise = distances[other] - distances[from];
    if (!(rise < kInfinity) || length2 < 1e-12)
        return distances[from] + toVertex.norm() * (ball > 0 ? costOfWay(toVertex, change, ball) : 1);

    const double foot = toVertex.dot(edge) / length2, height2 = (toVertex - edge * foot).squaredNorm();
    double cost = 1, arrival = 0;
    for (int round = 0; round < (ball > 0 ? 2 : 1); ++round) {
        const double room = length2 * square(cost) - square(rise);
        const double back = room > 0 ? rise * std::sqrt(height2 / (length2 * room)) : std::copysign(1e9, rise);
        const double share = std::clamp(foot - back, 0.0, 1.0);
        const Vec3 way = toVertex - edge * share;
        if (ball > 0) cost = costOfWay(way, change - changeAlong * share, ball);
        arrival = distances[from] + rise * share + way.norm() * cost;
    }
    return arrival;
}

/// A vertex may be lowered again after its turn, which blunt triangles need.
void FrontMesh::spread(VertexField& distances, double limit, double ball, const Context& context) const {
    constexpr double kNoGain = 2e-4;
    using Arrival = std::pair<double, std::uint32_t>;
    std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> open;
    for (std::uint32_t i = 0; i < distances.size(); ++i)
        if (distances[i] >= 0 && distances[i] < limit) open.emplace(distances[i], i);
    while (!open.empty()) {
        context.checkpoint();
        const auto [distance, from] = open.top();
        open.pop();
        if (distance != distances[from]) continue;
        const auto reach = [&, from = from, distance = distance](std::uint32_t vertex, std::uint32_t other) {
            const double lowest = std::min(distance, distances[other] < 0 ? distance : distances[other]);
            if (distances[vertex] <= lowest + kNoGain) return;
            const double arrival = arrivalAt(vertex, from, distances[other] < 0 ? from : other, distances, ball);
            if (arrival > distances[vertex] - kNoGain) return;
            distances[vertex] = arrival;
            if (arrival < limit) open.emplace(arrival, vertex);
        };
        for (const std::uint32_t triangle : trianglesAt(from)) {
            const TriangleMesh::Triangle& corners = mesh_.triangles[triangle];
            const int own = corners[0] == from ? 0 : corners[1] == from ? 1 : 2;
            reach(corners[(own + 1) % 3], corners[(own + 2) % 3]);
            reach(corners[(own + 2) % 3], corners[(own + 1) % 3]);
        }
    }
}

VertexField FrontMesh::depthIn(const VertexField& field, double limit, double ball, const Context& context) const {
    VertexField depths(field.size(), kInfinity);
    for (const TriangleMesh::Triangle& corners : mesh_.triangles) {
        std::array<Vec3, 3> ends;
        std::size_t count = 0;
        for (int i = 0; i < 3; ++i) {
            const std::uint32_t a = corners[i], b = corners[(i + 1) % 3];
            if ((field[a] > 0) != (field[b] > 0))
                ends[count++] =
                    mesh_.vertices[a] + (mesh_.vertices[b] - mesh_.vertices[a]) * (field[a] / (field[a] - field[b]));
        }
        for (int i = 0; i < 3 && count == 2; ++i)
            depths[corners[i]] =
                std::min(depths[corners[i]], distanceToSegment(mesh_.vertices[corners[i]], ends[0], ends[1]));
    }
    for (std::size_t i = 0; i < field.size(); ++i)
        if (field[i] <= 0) depths[i] = -std::clamp(depths[i], 1e-9, 1e3);
    spread(depths, limit, ball, context);
    return depths;
}

void FrontMesh::smooth(VertexField& field, const Smoothing& smoothing, const Context& context) const {
    struct Star {
        std::uint32_t vertex, end;  ///< Its neighbours end there.
        double bias, first;         ///< What the slope adds to their mean, where they lie more to one side.
    };
    const auto counts = [&](std::uint32_t vertex) {
        return field[vertex] > smoothing.from && field[vertex] < smoothing.to;
    };
    std::vector<Star> stars;
    std::vector<std::uint32_t> neighbours;
    for (std::uint32_t vertex = 0; vertex < field.size(); ++vertex) {
        context.checkpoint();
        const std::size_t begin = neighbours.size();
        Vec3 gradient = Vec3::Zero(), offset = Vec3::Zero();
        double area = 0;
        const auto isWhole = [&](std::uint32_t triangle) {
            return std::ranges::all_of(mesh_.triangles[triangle], counts);
        };
        if (!counts(vertex) || !std::ranges::all_of(trianglesAt(vertex), isWhole)) continue;
        for (const std::uint32_t triangle : trianglesAt(vertex)) {
            const TriangleMesh::Triangle& corners = mesh_.triangles[triangle];
            neighbours.push_back(corners[corners[0] == vertex ? 1 : corners[1] == vertex ? 2 : 0]);
            offset += mesh_.vertices[neighbours.back()] - mesh_.vertices[vertex];
            gradient += weightedGradient(mesh_, field, triangle);
            area += doubleAreaOf(mesh_.corners(triangle)).norm();
        }
        if (neighbours.size() == begin) continue;
        stars.push_back({vertex, std::uint32_t(neighbours.size()),
                         gradient.dot(offset) / std::max(area, 1e-12) / double(neighbours.size() - begin),
                         field[vertex]});
    }
    for (int round = 0; round < smoothing.rounds; ++round) {
        context.checkpoint();
        for (std::uint32_t next = 0; const Star& star : stars) {
            double sum = 0;
            const double count = star.end - next;
            for (; next < star.end; ++next) sum += field[neighbours[next]];
            field[star.vertex] =
                std::clamp(sum / count - star.bias, star.first - smoothing.mostFall, star.first + smoothing.mostRise);
        }
    }
}

}  // namespace burin
