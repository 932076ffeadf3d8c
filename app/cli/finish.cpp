#include "app/cli/program_options.h"
#include "core/base/error.h"

namespace burin::cli {

Command finishCommand() {
    std::vector<Option> options = partOptions();
    options.push_back({"--strategy", "auto, parallel or waterline. auto is parallel. [auto]"});
    addOperationOptions(options, {"parallel", "waterline"});
    return {"finish", "Write a proven finishing program for a part.", options,
            [](const Arguments& arguments, const Context& context) {
                const std::string strategy = arguments.has("--strategy") ? arguments.text("--strategy") : "auto";
                if (strategy != "auto" && strategy != "parallel" && strategy != "waterline")
                    throw InputError("--strategy must be auto, parallel or waterline, not \"" + strategy + '"');
                if (arguments.has("--scallop") && arguments.has("--stepover"))
                    throw InputError("give --scallop or --stepover, not both");
                Job job = jobForPart(arguments);
                if (strategy == "waterline" && !arguments.has("--stepdown"))  // Its passes step down, not over.
                    addOperations(arguments.renamed("--stepover", "--stepdown"), strategy, job);
                else
                    addOperations(arguments, strategy == "auto" ? "parallel" : strategy, job);
                return writeProvenProgram(arguments, std::move(job), context);
            }};
}

}  // namespace burin::cli
