#include "core/visibility/map_text.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"

namespace burin {

const SphereGrid& storedGrid() {
    static const SphereGrid grid(5000);
    return grid;
}

std::string textOfMap(const SphereGrid& grid, const SphericalMap& map) {
    const SphereGrid& stored = storedGrid();
    const auto holds = [&](std::size_t cell) {
        return cell < stored.size() && map[grid.cellAt(stored.centres()[cell])];
    };
    std::string text;
    for (std::size_t first = 0, last = 0; first < stored.size(); first = ++last) {
        if (!holds(first)) continue;
        while (holds(last + 1)) ++last;
        text += fmt::format("{}{}-{}", text.empty() ? "" : " ", first, last);
    }
    return text;
}

SphericalMap mapOfText(const SphereGrid& grid, std::string_view text) {
    SphericalMap stored(storedGrid().size());
    for (const std::string_view run : split(text, ' ')) {
        if (run.empty()) continue;
        const std::size_t dash = std::min(run.find('-'), run.size() - 1);
        const double first = parseNumber(run.substr(0, dash)).value_or(-1),
                     last = parseNumber(run.substr(dash + 1)).value_or(-1);
        if (!(0 <= first && first <= last && last < double(stored.size())))
            throw InputError(
                fmt::format(R"(the forbidden directions must be runs such as "0-17", not "{}")", run.substr(0, 40)));
        for (auto cell = std::size_t(first); cell <= std::size_t(last); ++cell) stored.set(cell);
    }
    SphericalMap map(grid.size());
    for (std::size_t i = 0; i < grid.size(); ++i) map.set(i, stored[storedGrid().cellAt(grid.centres()[i])]);
    return map;
}

}  // namespace burin
