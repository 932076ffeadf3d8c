#include "core/section/merge_tree.h"

#include <algorithm>
#include <numeric>

namespace burin {

MergeTree::MergeTree(const HeightField& field, std::span<const CharacteristicPoint> points, From from,
                     const Context& context)
    : fromTop_(from == From::Top), nodes_(points.size()) {
    findSources(field, points, context);
    std::vector<std::uint32_t> latest(points.size());  // A union-find whose roots are each piece's last feature.
    std::iota(latest.begin(), latest.end(), 0);
    for (std::size_t i = 0; i < points.size(); ++i) {
        context.checkpoint();
        const std::uint32_t feature = met(i);
        const double height = nodes_[feature].height = points[feature].height;
        for (const std::uint32_t vertex : points[feature].vertices) {
            field.eachSpoke(vertex, [&](HalfedgeHandle spoke) {
                const std::uint32_t neighbour = field.head(spoke);
                if (fromTop_ ? field.height(neighbour) <= height : field.height(neighbour) >= height) return;
                std::uint32_t piece = source_[neighbour];
                while (latest[piece] != piece) piece = latest[piece] = latest[latest[piece]];
                if (piece == feature) return;
                latest[piece] = nodes_[piece].parent = feature;
                nodes_[feature].size += nodes_[piece].size;
            });
        }
    }
    layOut();
}

void MergeTree::findSources(const HeightField& field, std::span<const CharacteristicPoint> points,
                            const Context& context) {
    source_.assign(field.points.size(), kNoFeature);
    for (std::uint32_t feature = 0; feature < points.size(); ++feature)
        for (const std::uint32_t vertex : points[feature].vertices) source_[vertex] = feature;
    const std::vector<HalfedgeHandle>& slope = fromTop_ ? field.ascent : field.descent;
    std::vector<std::uint32_t> path;
    for (std::uint32_t start = 0; start < source_.size(); ++start) {
        if (start % 4096 == 0) context.checkpoint();
        std::uint32_t vertex = start;
        for (; source_[vertex] == kNoFeature && slope[vertex].is_valid(); vertex = field.head(slope[vertex]))
            path.push_back(vertex);
        for (const std::uint32_t passed : path) source_[passed] = source_[vertex];
        path.clear();
    }
}

void MergeTree::layOut() {
    order_.resize(nodes_.size());
    std::vector<std::uint32_t> depth(nodes_.size()), nextFree(nodes_.size());
    std::uint32_t nextRoot = 0;
    for (std::size_t i = nodes_.size(); i-- > 0;) {  // Parents first.
        const std::uint32_t feature = met(i);
        Node& node = nodes_[feature];
        std::uint32_t& free = node.parent == kNoFeature ? nextRoot : nextFree[node.parent];
        node.first = free;
        free += node.size;
        order_[node.first] = feature;
        nextFree[feature] = node.first + 1;
        node.leap = feature;
        if (node.parent == kNoFeature) continue;
        // Skew-binary leaps: two of equal length combine into one.
        depth[feature] = depth[node.parent] + 1;
        const std::uint32_t once = nodes_[node.parent].leap, twice = nodes_[once].leap;
        node.leap = depth[node.parent] - depth[once] == depth[once] - depth[twice] ? twice : node.parent;
    }
}

std::vector<std::uint32_t> MergeTree::featuresWith(std::span<const std::uint32_t> vertices, double threshold) const {
    const auto passed = [&](std::uint32_t feature) {
        return feature != kNoFeature && (nodes_[feature].height >= threshold) == fromTop_;
    };
    std::vector<std::uint32_t> pieces;
    for (const std::uint32_t vertex : vertices) {
        std::uint32_t feature = source_[vertex];
        while (passed(nodes_[feature].parent))
            feature = passed(nodes_[feature].leap) ? nodes_[feature].leap : nodes_[feature].parent;
        pieces.push_back(feature);
    }
    std::ranges::sort(pieces);
    pieces.erase(std::unique(pieces.begin(), pieces.end()), pieces.end());
    std::vector<std::uint32_t> features;
    for (const std::uint32_t piece : pieces)
        std::copy_n(&order_[nodes_[piece].first], nodes_[piece].size, std::back_inserter(features));
    std::ranges::sort(features);
    return features;
}

void MergeTree::measureLives(std::span<CharacteristicPoint> points) const {
    const auto live = [&](std::uint32_t birth, std::uint32_t death) {
        const double life = std::abs(points[birth].height - points[death].height);
        for (const std::uint32_t end : {birth, death})
            points[end].persistence = std::max(points[end].persistence, life);
    };
    std::vector<std::uint32_t> oldest(nodes_.size());
    std::iota(oldest.begin(), oldest.end(), 0);
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
        const std::uint32_t feature = met(i), next = nodes_[feature].parent;
        if (next == kNoFeature) {
            live(oldest[feature], feature);
            continue;
        }
        std::uint32_t younger = oldest[feature];
        if (fromTop_ == (younger < oldest[next])) std::swap(younger, oldest[next]);
        if (younger != next) live(younger, next);
    }
}

void MergeTree::measureLoops(std::span<CharacteristicPoint> points) const {
    for (const std::uint32_t root : order_) {
        if (nodes_[root].parent != kNoFeature) continue;
        for (const std::uint32_t feature : std::span(order_).subspan(nodes_[root].first, nodes_[root].size))
            if (points[feature].persistence == 0) points[feature].persistence = points[root].persistence;
    }
}

}  // namespace burin
