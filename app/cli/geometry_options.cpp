#include "app/cli/geometry_options.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"

namespace burin::cli {

std::vector<Option> slicerOptions() {
    std::vector<Option> options = partOptions();
    options.push_back({"--direction", "The direction along which height is measured, as x,y,z. [0,0,1]"});
    return options;
}

SlicerParameters slicerParameters(const Arguments& arguments) {
    if (!arguments.has("--direction")) return {};
    const std::string& text = arguments.text("--direction");
    const std::optional<std::vector<double>> values = parseNumbers(text);
    if (!values || values->size() != 3 || Vec3(values->data()).isZero(0))
        throw InputError(fmt::format("--direction: \"{}\" is not three numbers x,y,z that are not all zero", text));
    return {.direction = Vec3(values->data())};
}

nlohmann::ordered_json jsonOfPoint(const Vec3& point) {
    return nlohmann::ordered_json::array_t{point.x() + 0.0, point.y() + 0.0, point.z() + 0.0};  // No negative zero.
}

std::string textOfPoint(const Vec3& point) {
    return fmt::format("{}, {}, {}", formatNumber(point.x(), 4), formatNumber(point.y(), 4),
                       formatNumber(point.z(), 4));
}

}  // namespace burin::cli
