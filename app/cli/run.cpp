#include "app/cli/program_options.h"
#include "core/base/error.h"
#include "core/base/file.h"
#include "core/document/job_file.h"

namespace burin::cli {

Command runCommand() {
    std::vector<Option> options{{"JOB", "A .burin file.", Option::Count::Required}};
    addOutputOptions(options);
    return {"run", "Write the proven program of a saved job. Flags override the job's output settings.", options,
            [](const Arguments& arguments, const Context& context) {
                refuseOverwriting(arguments.text("--output"), "the program", arguments.text("JOB"), "the job");
                return writeProvenProgram(arguments, loadJob(arguments.text("JOB")), context);
            }};
}

}  // namespace burin::cli
