#include "core/compound/compound_mesh.h"

#include "core/compound/cell_map.h"
#include "core/compound/ferguson.h"

namespace burin {

TriangleMesh meshCompound(const CompoundSurface& surface, const Context& context) {
    validate(surface);
    CellMap map(FergusonSurface(surface.base).tessellate(surface.tolerance, CellMap::kMostPoints / 2));
    for (std::size_t i = 0; i < surface.solids.size(); ++i) {
        context.report(0.7 * double(i) / double(surface.solids.size()));
        map.apply(facesOf(surface.solids[i], surface.tolerance), surface.solids[i].removed, context);
    }
    return std::move(map).solid(surface.thickness, context);
}

}  // namespace burin
