#include "app/cli/program_options.h"

namespace burin::cli {

Command contourCommand() {
    std::vector<Option> options{
        {"REGION", "A DXF, SVG or JSON drawing.", Option::Count::Required},
        {"--depth", "How far the cut goes below the top, which is Z0.", Option::Count::Required},
        {"--units", "mm, inch or m: what one unit of the drawing is. [as in the file]"}};
    addOperationOptions(options, {"contour"});
    return {"contour", "Write a proven program that cuts along a drawing's lines, with tabs.", options,
            [](const Arguments& arguments, const Context& context) {
                Job job;
                addOperations(arguments.renamed("--units", "--drawing-units").renamed("REGION", "--region"), "contour",
                              job);
                return writeProvenProgram(arguments, std::move(job), context);
            }};
}

}  // namespace burin::cli
