#include "app/cli/program_options.h"

namespace burin::cli {

Command roughCommand() {
    std::vector<Option> options = partOptions();
    options.push_back({"--drill", "A tool that first drills an entry at the lowest point of each cavity."});
    addOperationOptions(options, {"rough"});
    return {"rough", "Write a proven roughing program. Each further --tool cuts what those before it left.", options,
            [](const Arguments& arguments, const Context& context) {
                Job job = jobForPart(arguments);
                addOperations(arguments, "rough", job);
                if (arguments.has("--drill")) {
                    const int drill = addTools(arguments.renamed("--drill", "--tool"), job)[0];
                    applyOptions(arguments, addOperation(job, "drill", drill).parameters, {"tool"});
                    std::ranges::rotate(job.operations, job.operations.end() - 1);
                }
                return writeProvenProgram(arguments, std::move(job), context);
            }};
}

}  // namespace burin::cli
