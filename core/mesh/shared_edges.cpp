#include "core/mesh/shared_edges.h"

#include <algorithm>
#include "core/base/checked_sort.h"

namespace burin {

std::vector<std::array<std::uint32_t, 2>> sharedEdges(const TriangleMesh& mesh,
                                                      std::span<const std::uint32_t> triangles,
                                                      const Context& context) {
    const auto vertexAt = [&](std::uint32_t corner) { return mesh.triangles[triangles[corner / 3]][corner % 3]; };
    std::vector<std::pair<std::uint64_t, std::uint32_t>> edges;
    edges.reserve(3 * triangles.size());
    for (std::uint32_t corner = 0; corner < 3 * triangles.size(); ++corner) {
        context.checkpoint();
        const std::uint64_t from = vertexAt(corner), to = vertexAt(nextCorner(corner));
        if (from != to) edges.emplace_back(std::min(from, to) << 32U | std::max(from, to), corner);
    }
    checkedSort(edges, context);
    std::vector<std::array<std::uint32_t, 2>> shared;
    for (std::size_t i = 0, end = 0; i < edges.size(); i = end) {
        context.checkpoint();
        while (end < edges.size() && edges[end].first == edges[i].first) ++end;
        if (end - i == 2 && vertexAt(edges[i].second) != vertexAt(edges[i + 1].second))
            shared.push_back({edges[i].second, edges[i + 1].second});
    }
    return shared;
}

}  // namespace burin
