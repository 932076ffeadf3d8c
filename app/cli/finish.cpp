#include "app/cli/program_options.h"
#include "core/base/error.h"

namespace burin::cli {

Command finishCommand() {
    std::vector<Option> options = partOptions();
    options.push_back({"--strategy", "auto or parallel. auto is parallel. [auto]"});
    addOperationOptions(options, {"parallel"});
    return {"finish", "Write a proven finishing program for a part.", options,
            [](const Arguments& arguments, const Context& context) {
                const std::string strategy = arguments.has("--strategy") ? arguments.text("--strategy") : "auto";
                if (strategy != "auto" && strategy != "parallel")
                    throw InputError("--strategy must be auto or parallel, not \"" + strategy + '"');
                if (arguments.has("--scallop") && arguments.has("--stepover"))
                    throw InputError("give --scallop or --stepover, not both");
                Job job = jobForPart(arguments);
                addOperations(arguments, strategy == "auto" ? "parallel" : strategy, job);
                return writeProvenProgram(arguments, std::move(job), context);
            }};
}

}  // namespace burin::cli
