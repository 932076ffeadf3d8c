#include "app/cli/program_options.h"

namespace burin::cli {

Command pocketCommand() {
    std::vector<Option> options{
        {"REGION", "A DXF, SVG or JSON drawing.", Option::Count::Required},
        {"--depth", "How far the floor lies below the top, which is Z0.", Option::Count::Required},
        {"--units", "mm, inch or m: what one unit of the drawing is. [as in the file]"}};
    addOperationOptions(options, {"pocket"});
    return {"pocket", "Write a proven program that clears a region, round its islands.", options,
            [](const Arguments& arguments, const Context& context) {
                Job job;
                addOperations(arguments.renamed("--units", "--drawing-units").renamed("REGION", "--region"), "pocket",
                              job);
                return writeProvenProgram(arguments, std::move(job), context);
            }};
}

}  // namespace burin::cli
