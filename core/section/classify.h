#pragma once
#include "core/section/height_field.h"

namespace burin {

/// The plateaus that are characteristic, highest first, with all but their persistence.
std::vector<CharacteristicPoint> classifyPlateaus(const HeightField& field, const Context& context);

}  // namespace burin
