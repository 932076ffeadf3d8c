// A blend operation: its two surfaces, the blend between them, and its passes. The parameters "first_source" and
// "second_source" say where each surface comes from:
//   "file": "first" or "second", a mesh or machining data in work coordinates.
//   "area": the part around the point "first_at" or "second_at", as far as the next crease.
//   "paint": the strokes "first_paint" or "second_paint" on the part, in its file's coordinates.
#pragma once
#include "core/blend/blend_passes.h"
#include "core/document/workpiece.h"
#include "core/strategy/strategy.h"

namespace burin {

/// Immutable, and safe to share between threads.
struct BlendSurface {
    Sheet sheet;
    std::string name;  ///< For messages.
    bool ofPart = false;
    std::vector<std::string> warnings;
};

using BlendSurfaces = std::array<std::shared_ptr<const BlendSurface>, 2>;

/// Stands for all that surface 0 or 1 of an operation depends on.
std::string blendSurfaceKey(const Job& job, std::size_t operation, int surface);

/// Throws InputError when the parameters give no surface.
std::shared_ptr<const BlendSurface> loadBlendSurface(const Job& job, std::size_t operation, int surface,
                                                     const Workpiece& workpiece, const Context& context = {});

/// Throws InputError, naming both surfaces, when there is no blend.
Blends blendsOf(const Job& job, std::size_t operation, const BlendSurfaces& surfaces, const Context& context = {});

/// Throws InputError when the operation's cutter cannot cut the blends.
BlendPasses blendPassesOf(const Job& job, std::size_t operation, const BlendSurfaces& surfaces, const Blends& blends,
                          const Context& context = {});

struct BlendShape {
    BlendSurfaces surfaces;
    Blends blends;
    TriangleMesh solid;  ///< The blends, the two surfaces and the part: what the operation is proven against.
    std::shared_ptr<const HeightTree> tree;
};

/// `fillets` are those that have joined the part.
BlendShape blendShapeOf(const Job& job, std::size_t operation, const Workpiece& workpiece, const Context& context = {},
                        const TriangleMesh& fillets = {});

/// Whether the operation is a blend whose fillet, if it gives one, the job's other operations must leave standing.
bool joinsThePart(const Operation& operation);

/// The fillet of such an operation; empty for a round. Throws InputError, naming the operation.
TriangleMesh filletOf(const Job& job, std::size_t operation, const Workpiece& workpiece, const Context& context = {});

Planned planBlend(const Job& job, std::size_t operation, const BlendShape& shape, Machining machining,
                  const Context& context);

/// The blends alone, as the operation's tolerance asks.
TriangleMesh blendMeshOf(const Job& job, const Blends& blends);

}  // namespace burin
