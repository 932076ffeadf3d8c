// The height tree as the SIMD kernels read it. Private to this folder, and free of Eigen.
#pragma once
#include <array>
#include <cstdint>

#include "core/contact/profile.h"

namespace burin::kernel {

inline constexpr int kWidth = 8;
inline constexpr int kMaxDepth = 96;

template <class T>
using Lanes = std::array<T, kWidth>;

/// Eight children, each under a box and under a tilted plane z = slopeX x + slopeY y + height.
/// Single precision, about the tree's origin, padded so that rounding never makes a bound too low.
struct alignas(32) Node {
    Lanes<float> minX, minY, maxX, maxY, top;
    Lanes<float> slopeX, slopeY, height;
    Lanes<float> slope, secant;  ///< The length of the plane's gradient, and sqrt(1 + slope²).
    Lanes<std::int32_t> child;   ///< A node's index, or the complement of a leaf's.
};

/// Eight triangles, anticlockwise from above, about the tree's origin. Spare lanes repeat the first.
struct alignas(64) Leaf {
    Leaf() {
    }  // NOLINT(modernize-use-equals-default): left unset, so that the workers that fill it take the page faults.

    std::array<Lanes<double>, 3> x, y, z;
    /// For the edge from each corner to the next: 1 / its length in plan (0 when upright), and its slope's sine.
    std::array<Lanes<double>, 3> inverseRun, sinEdge;
    /// The triangle lies under the plane cosFace z - sinFace (uphill · xy) = offset.
    Lanes<double> uphillX, uphillY, sinFace, cosFace, offset;
};

struct TreeView {
    const Node* nodes;
    const Leaf* leaves;
};

struct Point {
    double x, y, z;
};

/// How far a body must rise to clear the triangles, with its lowest point at `from` or all the way on to `to`.
struct Query {
    Point from, to;
    double floor;                             ///< The answer is at least this.
    double enough;                            ///< The search may stop at any answer above this.
    bool fromKnown = false, toKnown = false;  ///< Sweeps only: that end needs no more than `floor`.
};

/// `hint` is a leaf to try first, or -1; it is set to the leaf that gave the answer.
double drop(const TreeView& tree, const Profile& body, const Query& query, std::int32_t& hint);

/// The ends must differ in plan.
double sweep(const TreeView& tree, const Profile& body, const Query& query);

}  // namespace burin::kernel
