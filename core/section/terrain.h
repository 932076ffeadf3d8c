// All that a Slicer keeps. Brings in OpenMesh: for this folder's source files only.
#pragma once
#include "core/section/merge_tree.h"
#include "core/section/regions.h"

namespace burin {

struct Terrain {
    Terrain(std::shared_ptr<const Surface> surface, const SlicerParameters& parameters, const Context& context);

    HeightField field;
    std::vector<CharacteristicPoint> points;
    MergeTree peaks;
    MergeTree pits;
    Rims rims;
};

}  // namespace burin
