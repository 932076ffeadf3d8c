// A blend operation: its two surfaces, the blend between them, and its passes.
#pragma once
#include "core/blend/blend_passes.h"
#include "core/operations/blend_surface.h"
#include "core/operations/operation_kind.h"

namespace burin {

using BlendSurfaces = std::array<std::shared_ptr<const BlendSurface>, 2>;

/// Stands for all that surface 0 or 1 of an operation depends on.
std::string blendSurfaceKey(const Job& job, std::size_t operation, int surface);

/// Throws InputError when the parameters give no surface.
std::shared_ptr<const BlendSurface> loadBlendSurface(const Job& job, std::size_t operation, int surface,
                                                     const Workpiece& workpiece, const Context& context = {});

/// Null for an operation that blends only two.
std::shared_ptr<const BlendSurface> loadThirdSurface(const Job& job, std::size_t operation, const Workpiece& workpiece,
                                                     const Context& context = {});

/// Throws InputError, naming both surfaces, when there is no blend.
Blends blendsOf(const Job& job, std::size_t operation, const BlendSurfaces& surfaces, const Context& context = {},
                const BlendSurface* third = nullptr);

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

/// Of a blend operation's shape.
const BlendShape& blendIn(const OperationShape& shape);

/// Empty for a round. Throws InputError, naming the operation.
TriangleMesh filletOf(const Job& job, std::size_t operation, const Workpiece& workpiece, const Context& context = {});

StrategyResult planBlend(const Job& job, std::size_t operation, const BlendShape& shape, Machining machining,
                         const Context& context);

/// The blends alone, as the operation's tolerance asks.
TriangleMesh blendMeshOf(const Job& job, const Blends& blends);

}  // namespace burin
