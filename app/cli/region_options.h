// The REGION argument, and the flags that say how its drawing is read.
#pragma once
#include "app/cli/command.h"
#include "core/io/drawing/drawing_file.h"

namespace burin::cli {

/// REGION, --layer, --gap and --units.
std::vector<Option> regionOptions();

/// Reads the drawing, with its splines and ellipses within `tolerance`.
Drawing loadRegion(const Arguments& arguments, double tolerance, const Context& context);

}  // namespace burin::cli
