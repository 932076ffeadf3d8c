// What the commands that describe a part's shape share.
#pragma once
#include "app/cli/part_options.h"
#include "core/section/slicer.h"

namespace burin::cli {

/// The part's options, and --direction.
std::vector<Option> slicerOptions();
SlicerParameters slicerParameters(const Arguments& arguments);

nlohmann::ordered_json jsonOfPoint(const Vec3& point);
std::string textOfPoint(const Vec3& point);

}  // namespace burin::cli
