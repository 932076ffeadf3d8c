#pragma once
#include "core/section/height_field.h"

namespace burin {

/// How the pieces of surface that a moving plane has passed grow together. The nodes are the features; a node's
/// subtree is all that its piece holds when the plane reaches it.
class MergeTree {
public:
    enum class From { Top, Bottom };

    /// `points` are sorted highest first.
    MergeTree(const HeightField& field, std::span<const CharacteristicPoint> points, From from, const Context& context);

    /// The next feature that the piece meets; kNoFeature for a shell's last.
    std::uint32_t parent(std::uint32_t feature) const { return nodes_[feature].parent; }

    /// The features of the pieces that hold `vertices` when the plane is at `threshold`, in ascending numbers.
    std::vector<std::uint32_t> featuresWith(std::span<const std::uint32_t> vertices, double threshold) const;

    /// Where pieces join, all but the oldest end. Raises the persistence of the features at both ends of each life.
    void measureLives(std::span<CharacteristicPoint> points) const;

    /// After both trees' lives: a saddle that ends none closes a loop around a handle or a hole, and lasts as its
    /// shell.
    void measureLoops(std::span<CharacteristicPoint> points) const;

private:
    struct Node {
        double height = 0;
        std::uint32_t parent = kNoFeature;
        std::uint32_t leap = 0;   ///< A far ancestor, so that a climb takes logarithmic time.
        std::uint32_t first = 0;  ///< The subtree's run in `order_`.
        std::uint32_t size = 1;
    };

    /// The feature that the plane meets as its `i`th.
    std::uint32_t met(std::size_t i) const { return std::uint32_t(fromTop_ ? i : nodes_.size() - 1 - i); }
    void findSources(const HeightField& field, std::span<const CharacteristicPoint> points, const Context& context);
    void layOut();

    bool fromTop_;
    std::vector<Node> nodes_;
    std::vector<std::uint32_t> order_;
    std::vector<std::uint32_t> source_;  ///< For each vertex, the first feature on its slope toward the plane's start.
};

}  // namespace burin
