#include "render/path_bands.h"

#include <algorithm>

namespace burin::render {

PathBands pathBands(std::span<const Block> blocks, const PathFilter& filter,
                    const std::function<double(std::size_t)>& figureOf, const Context& context) {
    std::vector<std::size_t> fed;
    for (std::size_t i = filter.first; i < filter.end; ++i)
        if (filter.passes(blocks[i]) && blocks[i].move.kind != MoveKind::Rapid) fed.push_back(i);
    PathBands bands;
    if (fed.empty()) return bands;
    const auto [least, most] = std::ranges::minmax(fed, {}, figureOf);
    bands.least = figureOf(least);
    bands.most = figureOf(most);

    std::array<Shape, kBandColours.size()> shapes;
    const double perUnit = bands.most > bands.least ? double(shapes.size()) / (bands.most - bands.least) : 0;
    for (const std::size_t i : fed) {
        context.checkpoint();
        addBlock(blocks[i], shapes[std::min(shapes.size() - 1, std::size_t((figureOf(i) - bands.least) * perUnit))]);
    }
    for (std::size_t i = 0; i < shapes.size(); ++i) bands.shapes[i] = share(std::move(shapes[i]));
    return bands;
}

}  // namespace burin::render
