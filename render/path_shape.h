// A program's motion as lines, and the move under the pointer.
#pragma once
#include <array>
#include <optional>

#include "core/base/context.h"
#include "core/toolpath/program.h"
#include "render/picking.h"
#include "render/shape.h"

namespace burin::render {

inline constexpr std::size_t kMoveKinds = 6;

/// Which blocks are shown.
struct PathFilter {
    std::size_t first = 0, end = 0;
    double above = -kInfinity, upTo = kInfinity;  ///< A block's lower end must lie between these heights.
    std::array<bool, kMoveKinds> hidden{};        ///< By MoveKind.

    bool passes(const Block& block) const;
    bool operator==(const PathFilter&) const = default;
};

void addBlock(const Block& block, Shape& shape);

/// A shape for each MoveKind.
std::array<SharedShape, kMoveKinds> pathShapes(std::span<const Block> blocks, const PathFilter& filter,
                                               const Context& context = {});

/// Of a shape's segments.
double lineLength(const Shape& shape);

/// How far rounding may put a block of the program from the level that it was planned at.
inline constexpr double kLevelRounding = 0.003;

/// Those of `levels`, top first, at which one of `blocks` cuts.
std::vector<double> levelsCut(std::span<const Block> blocks, std::span<const double> levels);

/// A place in a program: the share `t` of the way along a block.
struct PathPlace {
    std::size_t block = 0;
    double t = 1;
};

/// The place nearest to the pointer among the blocks shown.
std::optional<PathPlace> pickMove(std::span<const Block> blocks, const PathFilter& filter, const Aim& aim);

}  // namespace burin::render
