#pragma once
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/vec.h"

namespace burin {

enum class FindingKind { Gouge, Holder, HolderInStock, RapidInStock, BeyondFlutes, SpindleOff };

/// A run of unsafe moves, told by its worst.
struct Finding {
    FindingKind kind = FindingKind::Gouge;
    double depth = 0;
    std::size_t block = 0;         ///< Index into the program's blocks.
    int line = 0;                  ///< In the program's text.
    Vec3 position = Vec3::Zero();  ///< The tool's tip there.
};

struct Proof {
    double gouge = 0;               ///< No move cuts deeper than this into the part.
    std::vector<Finding> findings;  ///< Deepest first.

    bool safe() const { return findings.empty(); }
};

/// A few words for the kind, such as "Cutter gouges the part".
std::string_view titleOf(FindingKind kind);

/// One sentence with the line, the cause, the depth and the place.
std::string describe(const Finding& finding);

}  // namespace burin
