#include "core/operations/drawing_source.h"

#include "core/base/number.h"
#include "core/io/text.h"

namespace burin {

void DrawingSource::declare(Form& form) {
    using enum ParameterType;
    form.add(file, Path, "region", "Drawing", {}, "A DXF, SVG or JSON region, in work coordinates.")
        .unset("None")
        .when("source", "drawing")
        .add(layers, Text, "layer", "Layers", std::string(), "The layers to read, between commas. All when empty.")
        .when("source", "drawing")
        .choice(unit, {std::nullopt, LengthUnit::Millimetre, LengthUnit::Inch, LengthUnit::Metre}, "drawing_units",
                "Drawing units", "file=As in the file|mm=Millimetres|inch=Inches|m=Metres",
                "What one unit of the drawing is.")
        .when("source", "drawing")
        .number(scale, Number, "drawing_scale", "Drawing scale", 1, 1e-3, 1e3, "Enlarges the drawing about its origin.")
        .when("source", "drawing")
        .length(gap, "gap", "Close gaps up to", DrawingOptions().gap, 0, 10,
                "Ends of curves this near each other are joined.")
        .when("source", "drawing");
}

DrawingOptions DrawingSource::options() const {
    DrawingOptions options{.gap = gap, .unit = unit, .scale = scale};
    for (const std::string_view layer : split(layers, ','))
        if (!trim(layer).empty()) options.layers.emplace_back(trim(layer));
    return options;
}

}  // namespace burin
