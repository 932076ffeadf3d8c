// From a part, its stock, some tools, a material and a machine to an ordinary job.
#pragma once
#include "core/document/materials.h"
#include "core/planner/uncut.h"

namespace burin {

struct ToolChoice {
    int number = 0;
    double stickout = 0;  ///< What its work needs; 0 when the plan does not use it.
    std::string note;     ///< A sentence for the user.
    std::string spec;     ///< The whole tool as planned, as `parseTool` reads it.
};

struct Plan {
    Job job;
    double finished = 0;  ///< The share of the surface.
    std::vector<Uncut> uncut;
    std::vector<ToolChoice> tools;   ///< One for each of the job's.
    std::vector<std::string> notes;  ///< Sentences about the tools that it lacks, and how the part is held.
};

/// Replaces the job's set-ups and operations, as `job.plan` asks. No toolpath is made: the choices rest on coarse maps
/// of what each tool reaches. A tool without a stick-out gets the one that it needs, in the usual collet chuck, up to
/// `longestStickout`. The part may come back turned, so load the workpiece anew. Throws InputError.
Plan planJob(Job job, const Workpiece& workpiece, std::span<const Parameters> materials, const Context& context = {});

}  // namespace burin
