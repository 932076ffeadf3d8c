#include "core/nc/read/program_reading.h"

namespace burin {

Tool endMill(double diameter, double corner) {
    if (corner <= 0) return {.shape = ToolShape::Flat, .diameter = diameter};
    if (corner > 0.499 * diameter) return {.shape = ToolShape::Ball, .diameter = diameter};  // Files round both.
    return {.shape = ToolShape::Bull, .diameter = diameter, .cornerRadius = corner};
}

std::vector<std::string_view> linesOf(std::string_view text) {
    std::vector<std::string_view> lines;
    std::size_t start = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] != '\n' && (text[i] != '\r' || (i + 1 < text.size() && text[i + 1] == '\n'))) continue;
        lines.push_back(text.substr(start, i + 1 - start));
        start = i + 1;
    }
    if (start < text.size()) lines.push_back(text.substr(start));
    return lines;
}

}  // namespace burin
