#pragma once
#include "core/region/region.h"
#include "render/part_shape.h"

namespace burin::render {

struct Recess {
    Region region;
    double floor = 0;  ///< Below Z0.
};

/// `plate` with the recesses sunk into it from its top. They may overlap. It stands in for the part that a job of
/// pockets lacks.
PartShape plateShape(const Box3& plate, std::vector<Recess> recesses, const Context& context = {});

}  // namespace burin::render
