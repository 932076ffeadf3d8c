#include "app/cli/reach_options.h"

#include <fmt/format.h>

#include "app/cli/program_options.h"
#include "core/base/error.h"
#include "core/pipeline/fixtures.h"

namespace burin::cli {

std::vector<Option> reachOptions(int cells) {
    std::vector<Option> options = partOptions();
    options.push_back(toolOption());
    options.back().help += "; or line, for a tool without thickness";
    std::ranges::copy(fixtureOptions(), std::back_inserter(options));
    options.push_back({"--cells", fmt::format("About how many cells the sphere has. [{}]", cells)});
    options.push_back({"--tolerance", "A touch no deeper than this does not count. [0.01]"});
    return options;
}

ReachSettings reachSettings(const Arguments& arguments, Job& job, std::vector<std::string>& messages) {
    applyOptions(arguments, job.output);
    addFixtures(arguments, job);
    ReachSettings settings{.tolerance = job.output.number("tolerance")};
    if (arguments.all("--tool").size() > 1) throw InputError("give one --tool");
    if (arguments.has("--tool") && arguments.text("--tool") == "line") return settings;
    settings.tool = toolNumbered(job, addTools(arguments, job)[0]);
    if (settings.tool->shape == ToolShape::Flat || settings.tool->shape == ToolShape::Bull)
        messages.emplace_back("The cutter's end is judged as a ball of its diameter.");
    return settings;
}

Obstacles loadObstacles(const Arguments& arguments, const Job& job, const Workpiece& workpiece,
                        const Context& context) {
    if (!(workpiece.surface->report().area > 0)) throw InputError(arguments.text("PART") + ": the part has no area");
    return Obstacles(workpiece.surface->mesh(), fixturesOf(job, workpiece, nullptr, context), context);
}

int cellsOf(const Arguments& arguments, int usual) {
    return arguments.has("--cells") ? arguments.integer("--cells", SphereGrid::kFewestCells, SphereGrid::kMostCells)
                                    : usual;
}

}  // namespace burin::cli
