#include "app/cli/region_options.h"

#include <fmt/format.h>

#include "core/base/error.h"

namespace burin::cli {

std::vector<Option> regionOptions() {
    return {
        {"REGION", "A drawing: DXF, SVG, or JSON loops. Nesting decides what is an island.", Option::Count::Required},
        {"--layer", "A layer to read. [all that are visible]", Option::Count::Repeated},
        {"--gap", fmt::format("Ends of curves this near each other are joined, in mm. [{}]", DrawingOptions().gap)},
        {"--drawing-scale", "Enlarges the drawing about its origin. [1]"},
        {"--units", "What one unit of the drawing is. One of: mm, inch, m. [as the file says]"}};
}

Drawing loadRegion(const Arguments& arguments, double tolerance, const Context& context) {
    DrawingOptions options{.layers = arguments.all("--layer"), .tolerance = tolerance};
    if (arguments.has("--gap")) options.gap = arguments.number("--gap");
    if (arguments.has("--drawing-scale")) options.scale = arguments.number("--drawing-scale");
    if (arguments.has("--units")) {
        for (const LengthUnit unit : {LengthUnit::Millimetre, LengthUnit::Inch, LengthUnit::Metre}) {
            if (arguments.text("--units") == nameOf(unit)) options.unit = unit;
        }
        if (!options.unit)
            throw InputError(fmt::format("--units: \"{}\" is none of mm, inch, m", arguments.text("--units")));
    }
    return readDrawing(arguments.text("REGION"), options, context);
}

}  // namespace burin::cli
