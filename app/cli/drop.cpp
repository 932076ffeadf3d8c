#include <chrono>

#include "app/cli/program_options.h"
#include "core/base/error.h"
#include "core/base/number.h"
#include "core/contact/probe.h"

namespace burin::cli {

Command dropCommand() {
    std::vector<Option> options = partOptions();
    options.push_back(toolOption());
    options.push_back({"--grid", "The number of cells along each side of the part.", Option::Count::Required});
    return {"drop", "Lower a tool onto the part over a grid, and print the heights of its tip.", options,
            [](const Arguments& arguments, const Context& context) {
                Job job = jobForPart(arguments);
                const std::vector<int> numbers = addTools(arguments, job);
                if (numbers.size() > 1) throw InputError("drop takes one --tool");
                const int grid = arguments.integer("--grid", 1, 10000);
                const Workpiece workpiece = loadWorkpiece(job, context);
                const Probe probe(*workpiece.tree, assemblyOf(toolNumbered(job, numbers[0])));

                const auto start = std::chrono::steady_clock::now();
                const std::vector<double> heights = dropGrid(probe, grid, context);
                const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;

                Report report{.messages = workpiece.warnings};
                if (arguments.has("--json")) {
                    report.json = {{"heights", heights}, {"seconds", seconds.count()}};
                    return report;
                }
                for (std::size_t i = 0; i < heights.size(); ++i)
                    report.text += formatNumber(heights[i]) + ((i + 1) % grid == 0 ? '\n' : ' ');
                return report;
            }};
}

}  // namespace burin::cli
