#include "core/section/slicer.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/section/classify.h"
#include "core/section/terrain.h"

namespace burin {

Terrain::Terrain(std::shared_ptr<const Surface> surface, const SlicerParameters& parameters, const Context& context)
    : field(std::move(surface), parameters, context),
      points(classifyPlateaus(field, context.stage(0.4, 0.7))),
      peaks(field, points, MergeTree::From::Top, context.stage(0.7, 0.85)),
      pits(field, points, MergeTree::From::Bottom, context.stage(0.85, 1)),
      rims(field) {
    peaks.measureLives(points);
    pits.measureLives(points);
    pits.measureLoops(points);
}

Slicer::Slicer(std::shared_ptr<const Surface> surface, const SlicerParameters& parameters, const Context& context) {
    ensure(surface != nullptr, "there is a surface to slice");
    terrain_ = std::make_shared<const Terrain>(std::move(surface), parameters, context);
}

const std::vector<CharacteristicPoint>& Slicer::points() const { return terrain_->points; }

double Slicer::top() const { return points().empty() ? 0 : points().front().height; }

double Slicer::bottom() const { return points().empty() ? 0 : points().back().height; }

Level Slicer::level(double z, const Context& context) const { return std::move(levels({&z, 1}, context).front()); }

std::vector<Level> Slicer::levels(std::span<const double> heights, const Context& context) const {
    ensure(std::ranges::all_of(heights, [](double z) { return std::isfinite(z); }), "a plane's height is finite");
    std::vector<std::size_t> order(heights.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, std::greater(), [&](std::size_t i) { return heights[i]; });

    const HeightField& field = terrain_->field;
    std::vector<Level> found(heights.size());
    // Each run has to come down from the top first, so runs are few.
    parallelRuns(order.size(), order.size() / 32 + 8, context, [&](std::size_t begin, std::size_t end) {
        Sweep sweep(field, points(), context);
        for (const std::size_t i : std::span(order).subspan(begin, end - begin)) {
            const double z = heights[i];
            found[i] = z < bottom() - field.tolerance
                           ? Level{.z = z}
                           : assembleLevel(field, terrain_->rims, sweep.sinkTo(z), z, context);
        }
    });
    return found;
}

std::vector<double> Slicer::heightsAtStep(double step) const {
    if (!(step > 0) || !std::isfinite(step)) throw InputError("the step between planes must be above zero");
    const double margin = terrain_->field.tolerance;
    if (top() - bottom() <= 2 * margin) return {};
    const double first = std::ceil((top() - margin) / step) - 1;
    const double count = first - std::floor((bottom() + margin) / step);
    if (!(count <= kMaxLevels))
        throw InputError(fmt::format("a step of {:g} mm through {:g} mm gives more than {} planes", step,
                                     top() - bottom(), kMaxLevels));
    std::vector<double> heights(std::size_t(std::max(count, 0.0)));
    for (std::size_t i = 0; i < heights.size(); ++i) heights[i] = (first - double(i)) * step;
    return heights;
}

std::vector<std::uint32_t> Slicer::featuresAbove(const SliceRegion& region, double z) const {
    std::vector<std::uint32_t> vertices = region.outer.upperVertices;
    for (const SliceLoop& island : region.islands)
        vertices.insert(vertices.end(), island.upperVertices.begin(), island.upperVertices.end());
    return terrain_->peaks.featuresWith(vertices, terrain_->field.threshold(z));
}

std::vector<std::uint32_t> Slicer::featuresBelow(const SliceLoop& loop, double z) const {
    return terrain_->pits.featuresWith(loop.lowerVertices, terrain_->field.threshold(z));
}

Vec3 Slicer::toSpace(const Vec2& point, double z) const { return terrain_->field.axes * withZ(point, z); }

}  // namespace burin
