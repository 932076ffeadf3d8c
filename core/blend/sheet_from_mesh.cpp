#include <algorithm>
#include <map>
#include <numeric>

#include "core/base/error.h"
#include "core/blend/sheet.h"
#include "core/mesh/shared_edges.h"

namespace burin {
namespace {

constexpr double kSmoothBend = 20;  // Degrees. Facets that bend less stand for one smooth surface.
constexpr int kCreaseSteps = 16;

class Groups {
public:
    explicit Groups(std::size_t count) : parents_(count) { std::iota(parents_.begin(), parents_.end(), 0); }
    std::uint32_t of(std::uint32_t item) {
        while (parents_[item] != item) item = parents_[item] = parents_[parents_[item]];
        return item;
    }
    void join(std::uint32_t a, std::uint32_t b) { parents_[of(a)] = of(b); }

private:
    std::vector<std::uint32_t> parents_;
};

/// Fills the gaps that creases open in the offset: a strip along each, and a fan where three or more meet.
class CreaseFiller {
public:
    explicit CreaseFiller(Sheet& sheet) : sheet_(sheet) {}

    /// `left` and `right` are the sheet's vertices on the two sides, at each end; `ends` are the mesh's.
    void fill(std::array<std::uint32_t, 2> left, std::array<std::uint32_t, 2> right,
              std::array<std::uint32_t, 2> ends) {
        std::array<std::uint32_t, 2> last = left;
        for (int step = 1; step <= kCreaseSteps; ++step) {
            const std::array next{turned(left[0], right[0], step), turned(left[1], right[1], step)};
            if (next[0] != last[0]) sheet_.mesh.triangles.push_back({last[1], last[0], next[0]});
            if (next[1] != last[1]) sheet_.mesh.triangles.push_back({last[1], next[0], next[1]});
            for (int end = 0; end < 2; ++end)
                if (next[end] != last[end]) rims_[ends[end]].push_back({last[end], next[end]});
            last = next;
        }
    }

    void closeCorners() {
        for (const auto& [vertex, rim] : rims_) {
            if (rim.size() < 3 * std::size_t(kCreaseSteps)) continue;
            Vec3 sum = Vec3::Zero();
            for (const auto& [from, to] : rim) sum += sheet_.normals[from] + sheet_.normals[to];
            const std::uint32_t middle = twinOf(rim[0][0], sum);
            for (const auto& [from, to] : rim) sheet_.mesh.triangles.push_back({from, to, middle});
        }
    }

private:
    std::uint32_t twinOf(std::uint32_t vertex, const Vec3& normal) {
        sheet_.mesh.vertices.push_back(Vec3(sheet_.mesh.vertices[vertex]));
        sheet_.normals.push_back(normal.normalized());
        return std::uint32_t(sheet_.normals.size() - 1);
    }

    std::uint32_t turned(std::uint32_t from, std::uint32_t to, int step) {
        if (from == to || step == kCreaseSteps) return to;
        if (from > to) return turned(to, from, kCreaseSteps - step);
        const auto [entry, fresh] = twins_.try_emplace({from, to, std::uint32_t(step)});
        if (fresh) {
            const Vec3 a = sheet_.normals[from], b = sheet_.normals[to];
            const double angle = std::atan2(a.cross(b).norm(), a.dot(b)) * step / kCreaseSteps;
            entry->second = twinOf(from, a * std::cos(angle) + (b - a * a.dot(b)).normalized() * std::sin(angle));
        }
        return entry->second;
    }

    Sheet& sheet_;
    std::map<std::array<std::uint32_t, 3>, std::uint32_t> twins_;
    std::map<std::uint32_t, std::vector<std::array<std::uint32_t, 2>>> rims_;
};

}  // namespace

Sheet sheetFromMesh(const TriangleMesh& mesh, std::span<const std::uint32_t> triangles, const Context& context) {
    std::vector<std::uint32_t> kept(triangles.begin(), triangles.end());
    std::erase_if(kept,
                  [&](std::uint32_t triangle) { return doubleAreaOf(mesh.corners(triangle)).squaredNorm() == 0; });
    if (kept.empty()) throw InputError("it has no triangle with an area");
    const auto vertexAt = [&](std::uint32_t corner) { return mesh.triangles[kept[corner / 3]][corner % 3]; };
    Groups fans(3 * kept.size());
    std::vector<std::array<std::uint32_t, 2>> creases;
    for (const auto& [left, right] : sharedEdges(mesh, kept, context)) {
        context.checkpoint();
        if (bendsLess(doubleAreaOf(mesh.corners(kept[left / 3])), doubleAreaOf(mesh.corners(kept[right / 3])),
                      kSmoothBend)) {
            fans.join(left, nextCorner(right));
            fans.join(nextCorner(left), right);
        } else {
            creases.push_back({left, right});
        }
    }

    // Weighting by area keeps a large plane's normals true beside the small facets of a curve that leaves it.
    Sheet sheet;
    sheet.mesh.triangles.resize(kept.size());
    std::vector<std::uint32_t> numbers(3 * kept.size(), UINT32_MAX);
    for (std::uint32_t corner = 0; corner < numbers.size(); ++corner) {
        context.checkpoint();
        std::uint32_t& number = numbers[fans.of(corner)];
        if (number == UINT32_MAX) {
            number = std::uint32_t(sheet.normals.size());
            sheet.mesh.vertices.push_back(mesh.vertices[vertexAt(corner)]);
            sheet.normals.emplace_back(Vec3::Zero());
        }
        sheet.normals[number] += doubleAreaOf(mesh.corners(kept[corner / 3]));
        sheet.mesh.triangles[corner / 3][corner % 3] = number;
    }
    for (Vec3& normal : sheet.normals) normal.normalize();

    CreaseFiller filler(sheet);
    const auto numberAt = [&](std::uint32_t corner) { return numbers[fans.of(corner)]; };
    for (const auto& [left, right] : creases) {
        context.checkpoint();
        filler.fill({numberAt(left), numberAt(nextCorner(left))}, {numberAt(nextCorner(right)), numberAt(right)},
                    {vertexAt(left), vertexAt(right)});
    }
    filler.closeCorners();
    return sheet;
}

std::vector<std::uint32_t> areaWithinCreases(const TriangleMesh& mesh, const Vec3& point, double creaseAngle,
                                             const Context& context) {
    std::vector<std::uint32_t> triangles(mesh.triangles.size());
    std::iota(triangles.begin(), triangles.end(), 0);
    Groups areas(triangles.size());
    for (const auto& [left, right] : sharedEdges(mesh, triangles, context)) {
        context.checkpoint();
        if (bendsLess(doubleAreaOf(mesh.corners(left / 3)), doubleAreaOf(mesh.corners(right / 3)), creaseAngle))
            areas.join(left / 3, right / 3);
    }
    const std::optional<NearestPlaces::Found> seed = NearestPlaces(mesh, context).within(point, kInfinity);
    std::erase_if(triangles, [&](std::uint32_t triangle) {
        return !seed || areas.of(triangle) != areas.of(seed->place.triangle);
    });
    return triangles;
}

}  // namespace burin
