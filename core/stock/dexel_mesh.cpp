// Marching cubes between the nodes. The rays along Z say which nodes are material; all three say where edges leave it.
#include <atomic>
#include <utility>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/stock/dexel_stock.h"

namespace burin {
namespace {

constexpr std::size_t kMostStockTriangles = 20'000'000;

/// A corner's bits are its X, Y and Z. An edge is its lower corner times four, plus its axis.
using CubeTriangles = std::vector<std::array<int, 3>>;

/// On each face, a line fences off every run of material corners; the lines join into loops. Neighbouring cubes see a
/// face alike, so the surface closes.
CubeTriangles cubeTriangles(int material) {
    std::array<int, 32> next{};
    next.fill(-1);
    for (int face = 0; face < 6; ++face) {
        const int axis = face / 2, base = (face % 2) << axis;
        const int u = 1 << (axis + 2 - face % 2) % 3, v = 1 << (axis + 1 + face % 2) % 3;
        const std::array corners{base, base | u, base | u | v, base | v};  // Anticlockwise from outside.
        const auto solid = [&](int i) { return (material >> corners[i % 4] & 1) != 0; };
        const auto edge = [&](int i) {
            return (corners[i % 4] & corners[(i + 1) % 4]) * 4 + (corners[i % 4] ^ corners[(i + 1) % 4]) / 2;
        };
        for (int i = 0; i < 4; ++i) {
            if (solid(i) || !solid(i + 1)) continue;
            int last = i + 1;
            while (solid(last + 1)) ++last;
            next[edge(i)] = edge(last);
        }
    }
    CubeTriangles triangles;
    for (int first = 0; first < 32; ++first) {
        for (int edge = next[first]; edge >= 0 && next[edge] != first;) {
            triangles.push_back({first, edge, next[edge]});
            edge = std::exchange(next[edge], -1);
            if (next[edge] != first) continue;
            next[edge] = -1;
            break;
        }
    }
    return triangles;
}

/// The cubes between two sheets of rays along Z.
struct CubeRow {
    /// An edge of the grid, within a row: X, then Z, then its axis. The lowest bit is set when it lies in the next row.
    using Edge = std::uint64_t;
    static Edge edgeAt(int i, int k, int edge) {
        const int corner = edge / 4;
        return Edge(i + 1 + (corner & 1)) << 32 | Edge(k + 1 + (corner >> 2)) << 3 | Edge(edge % 4) << 1 |
               (corner >> 1 & 1);
    }

    std::vector<Edge> edges;  ///< Its own, sorted: one vertex each.
    std::size_t firstVertex = 0, firstTriangle = 0, triangles = 0;
};

template <class Visit>
void forEachCubeTriangle(const DexelStock& stock, int j, const Visit& visit) {
    static const auto kTable = [] {
        std::array<CubeTriangles, 256> table;
        for (int material = 0; material < 256; ++material) table[material] = cubeTriangles(material);
        return table;
    }();
    std::vector<std::pair<int, int>> changes;  // The first node past an end, and the bit of its ray.
    for (int i = -1; i < stock.count(0); ++i) {
        changes.clear();
        for (int corner = 0; corner < 4; ++corner)
            for (const float end : stock.ends(2, j + corner / 2, i + corner % 2))
                changes.emplace_back(stock.nodesBefore(2, end), 1 << corner);
        std::ranges::sort(changes);
        int below = 0, k = 0;
        for (auto change = changes.begin(); change != changes.end(); ++k) {
            if (below == 0 || below == 15) k = change->first - 1;
            int above = below;
            for (; change != changes.end() && change->first == k + 1; ++change) above ^= change->second;
            for (const auto& [a, b, c] : kTable[below | above << 4])
                visit(std::array{CubeRow::edgeAt(i, k, a), CubeRow::edgeAt(i, k, b), CubeRow::edgeAt(i, k, c)});
            below = above;
        }
    }
}

Vec3 vertexOnEdge(const DexelStock& stock, int j, CubeRow::Edge edge) {
    const std::array node{int(edge >> 32) - 1, j, int((edge & 0xffffffff) >> 3) - 1};
    const int axis = int(edge >> 1 & 3), sheet = node[DexelStock::sheetAxis(axis)],
              ray = node[DexelStock::rayAxis(axis)];
    std::size_t leaving = 0;
    for (const float end : stock.ends(2, j, node[0])) leaving ^= std::size_t(stock.nodesBefore(2, end) <= node[2]);
    const double cell = stock.pitch()[axis], middle = (node[axis] + 1) * cell;
    const std::span<const float> ends = stock.ends(axis, sheet, ray);
    double offset = kInfinity;
    for (std::size_t i = leaving; i < ends.size(); i += 2)
        if (std::abs(ends[i] - middle) < std::abs(offset)) offset = ends[i] - middle;
    // Kept off the nodes, so that no two vertices coincide.
    return stock.pointOn(axis, sheet, ray,
                         middle + (offset == kInfinity ? 0 : std::clamp(offset, -0.498 * cell, 0.498 * cell)));
}

}  // namespace

TriangleMesh meshOf(const DexelStock& stock, const Context& context) {
    std::vector<CubeRow> rows(stock.count(1) + 1);
    std::atomic<std::size_t> total = 0;
    parallelFor(rows.size(), context.stage(0, 0.5), [&](std::size_t index) {
        CubeRow& row = rows[index];
        forEachCubeTriangle(stock, int(index) - 1, [&](const std::array<CubeRow::Edge, 3>& edges) {
            ++row.triangles;
            for (const CubeRow::Edge edge : edges)
                if (edge % 2 == 0) row.edges.push_back(edge);
        });
        std::ranges::sort(row.edges);
        row.edges = std::vector(row.edges.begin(), std::unique(row.edges.begin(), row.edges.end()));
        total += row.triangles;
        if (total > kMostStockTriangles)
            throw InputError("the stock's mesh would have over 20 million triangles; choose a larger cell");
    });
    for (std::size_t i = 1; i < rows.size(); ++i) {
        rows[i].firstVertex = rows[i - 1].firstVertex + rows[i - 1].edges.size();
        rows[i].firstTriangle = rows[i - 1].firstTriangle + rows[i - 1].triangles;
    }
    TriangleMesh mesh;
    mesh.vertices.resize(rows.back().firstVertex + rows.back().edges.size());
    mesh.triangles.resize(total);
    parallelFor(rows.size(), context.stage(0.5, 1), [&](std::size_t index) {
        const CubeRow& row = rows[index];
        for (std::size_t i = 0; i < row.edges.size(); ++i)
            mesh.vertices[row.firstVertex + i] = vertexOnEdge(stock, int(index) - 1, row.edges[i]);
        const auto number = [&](CubeRow::Edge edge) {
            const CubeRow& owner = rows[index + edge % 2];
            return std::uint32_t(owner.firstVertex +
                                 (std::ranges::lower_bound(owner.edges, edge - edge % 2) - owner.edges.begin()));
        };
        std::size_t next = row.firstTriangle;
        forEachCubeTriangle(stock, int(index) - 1, [&](const std::array<CubeRow::Edge, 3>& edges) {
            mesh.triangles[next++] = {number(edges[0]), number(edges[1]), number(edges[2])};
        });
    });
    return mesh;
}

}  // namespace burin
