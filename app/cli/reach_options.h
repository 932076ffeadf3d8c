// What the commands about a tool's reach share.
#pragma once
#include "app/cli/part_options.h"
#include "core/visibility/cone.h"

namespace burin::cli {

/// The part's options, and --tool, --fixture, --cells and --tolerance.
std::vector<Option> reachOptions(int cells);

/// Adds the tool to the job, unless it is a line. `messages` gets a note when the cutter is not judged by its own
/// shape.
ReachSettings reachSettings(const Arguments& arguments, Job& job, std::vector<std::string>& messages);

/// The part and the fixtures, in work coordinates.
Obstacles loadObstacles(const Arguments& arguments, const Job& job, const Workpiece& workpiece, const Context& context);

int cellsOf(const Arguments& arguments, int usual);

}  // namespace burin::cli
