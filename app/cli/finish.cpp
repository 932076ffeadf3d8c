#include "app/cli/program_options.h"
#include "core/base/error.h"

namespace burin::cli {
namespace {

/// After a larger ball, a further tool finishes only what that one left.
void makeRestFinishing(Job& job) {
    for (std::size_t i = 1; i < job.operations.size(); ++i) {
        const auto toolOfOperation = [&](std::size_t k) {
            return toolNumbered(job, int(job.operations[k].parameters.number("tool")));
        };
        const Tool before = toolOfOperation(i - 1);
        if (before.shape == ToolShape::Ball && before.diameter > toolOfOperation(i).diameter)
            job.operations[i].parameters.set("rest_of", before.diameter);
    }
}

Report finish(const Arguments& arguments, const Context& context) {
    const std::string strategy = arguments.has("--strategy") ? arguments.text("--strategy") : "auto";
    if (strategy != "auto" && strategy != "parallel" && strategy != "waterline" && strategy != "pencil")
        throw InputError("--strategy must be auto, parallel, waterline or pencil, not \"" + strategy + '"');
    if (arguments.has("--scallop") && arguments.has("--stepover"))
        throw InputError("give --scallop or --stepover, not both");
    Job job = jobForPart(arguments);
    // Every strategy takes --scallop and --stepover: waterline steps down by it, and pencil makes a single pass.
    if (strategy == "waterline" && !arguments.has("--stepdown"))
        addOperations(arguments.renamed("--stepover", "--stepdown"), strategy, job);
    else if (strategy == "pencil")
        addOperations(arguments.renamed("--scallop", "").renamed("--stepover", ""), strategy, job);
    else
        addOperations(arguments, strategy, job);
    if (strategy == "auto") makeRestFinishing(job);
    return writeProvenProgram(arguments, std::move(job), context);
}

}  // namespace

Command finishCommand() {
    std::vector<Option> options = partOptions();
    options.push_back({"--strategy", "auto, parallel, waterline or pencil. [auto]"});
    addOperationOptions(options, {"auto", "parallel", "waterline", "pencil"});
    return {"finish", "Write a proven finishing program. A smaller --tool after a ball cuts only what that one left.",
            options, finish};
}

}  // namespace burin::cli
