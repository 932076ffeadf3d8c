#pragma once
#include <array>
#include <cstdint>
#include <vector>

namespace burin {

/// Names the place where a segment ends. Two segments join when they have one in common.
using JointKey = std::array<std::uint32_t, 4>;

struct SegmentChain {
    /// For each segment in turn, the end by which it is entered. It is left by that number with the last bit turned.
    std::vector<std::uint32_t> entries;
    bool closed = false;
};

/// Segment i has the ends 2i and 2i + 1. Open chains come first.
std::vector<SegmentChain> chainSegments(const std::vector<JointKey>& ends);

}  // namespace burin
