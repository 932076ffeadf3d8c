#include "core/io/drawing/drawing_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/number.h"
#include "core/io/drawing/chaining.h"
#include "core/io/drawing/dxf_binary.h"
#include "core/io/drawing/dxf_records.h"
#include "core/io/drawing/painting.h"
#include "core/io/json_text.h"

namespace burin {
namespace {

constexpr std::size_t kOpenChainsNamed = 10;

std::string placeOf(const Vec2& point) {
    return fmt::format("({}, {})", formatNumber(point.x(), 3), formatNumber(point.y(), 3));
}

DrawnCurves readJsonCurves(std::string_view text, const DrawingOptions& options) {
    const nlohmann::json file = parseJson(std::string(text));
    if (!file.contains("loops") || !file["loops"].is_array())
        throw InputError(R"(expected {"loops": [[[x, y], …], …]})");
    const double scale = millimetresPer(options.unit.value_or(LengthUnit::Millimetre));
    DrawnCurves output;
    for (const nlohmann::json& loop : file["loops"]) {
        Loop& vertices = output.curves.emplace_back(DrawnCurve{.closed = true, .layer = "0"}).vertices;
        if (!loop.is_array()) throw InputError(fmt::format("loop {} is not a list of points", output.curves.size()));
        for (const nlohmann::json& point : loop) {
            if (!point.is_array() || point.size() != 2 || !point[0].is_number() || !point[1].is_number()) {
                throw InputError(fmt::format("loop {}, point {}: expected two numbers, [x, y]", output.curves.size(),
                                             vertices.size() + 1));
            }
            vertices.push_back({Vec2(point[0].get<double>(), point[1].get<double>()) * scale});
        }
    }
    return output;
}

/// Keeps the curves of the layers wanted, and lists all layers in `drawing`.
void chooseLayers(std::vector<DrawnCurve>& curves, const std::vector<std::string>& wanted, Drawing& drawing) {
    std::set<std::string> layers;
    std::set<std::string> hidden;
    for (const DrawnCurve& curve : curves) {
        layers.insert(curve.layer);
        if (curve.hidden) hidden.insert(curve.layer);
    }
    drawing.layers.assign(layers.begin(), layers.end());
    std::set<std::string> chosen;
    for (const std::string& name : wanted) {
        if (std::ranges::find(layers, upperCase(name), upperCase) == layers.end()) {
            throw InputError(fmt::format("no layer \"{}\" holds curves; these do: {}", name, fmt::join(layers, ", ")));
        }
        chosen.insert(upperCase(name));
    }
    if (wanted.empty() && !hidden.empty()) {
        drawing.warnings.push_back(fmt::format("hidden layers are left out: {}", fmt::join(hidden, ", ")));
    }
    std::erase_if(curves, [&](const DrawnCurve& curve) {
        return wanted.empty() ? curve.hidden : !chosen.contains(upperCase(curve.layer));
    });
}

/// The distance from one of the chains' ends to the nearest other.
double gapAt(const Vec2& end, const std::vector<DrawnCurve>& chains) {
    double least = kInfinity;
    for (const DrawnCurve& chain : chains) {
        for (const Vec2* other : {&chain.vertices.front().point, &chain.vertices.back().point}) {
            if (other != &end) least = std::min(least, (*other - end).norm());
        }
    }
    return least;
}

/// Whether closing the chain would turn some loop inside out, or make it an island.
bool nestsWith(const Loop& chain, const std::vector<Loop>& loops) {
    return std::ranges::any_of(loops, [&](const Loop& loop) {
        return !loop.empty() && (encloses(chain, loop[0].point) || encloses(loop, chain[0].point));
    });
}

void reportOpenChains(const Chained& chained, double tolerance, Drawing& drawing) {
    const std::vector<DrawnCurve>& chains = chained.open;
    constexpr double kGapShare = 0.03;
    constexpr std::size_t kMostChainsMeasured = 2000;
    double longest = 0;
    for (const DrawnCurve& chain : chains) {
        drawing.openChains.push_back(flatten(chain.vertices, tolerance));
        if (drawing.openChains.size() > kMostChainsMeasured) continue;
        const Vec2& start = chain.vertices.front().point;
        const Vec2& end = chain.vertices.back().point;
        const double gap = std::max(gapAt(start, chains), gapAt(end, chains));
        const double length = perimeter(chain.vertices) - (end - start).norm();
        // A line that divides a shape ends on it, and has no gap.
        if (gap > 0 && gap < kGapShare * length && length > longest && chain.vertices.size() > 2 &&
            nestsWith(chain.vertices, chained.loops)) {
            longest = length;
            drawing.gap = {gapAt(start, chains) == gap ? start : end, gap};
        }
        if (drawing.openChains.size() > kOpenChainsNamed) continue;
        drawing.warnings.push_back(
            fmt::format("an open chain on layer {} is left out: from {} to {}, with a gap of {} mm", chain.layer,
                        placeOf(start), placeOf(end), formatNumber(gap, 4)));
    }
    if (chains.size() > kOpenChainsNamed) {
        drawing.warnings.push_back(fmt::format("{} more open chains are left out", chains.size() - kOpenChainsNamed));
    }
}

Drawing drawingOf(DrawnCurves found, const DrawingOptions& options, const Context& context) {
    Drawing drawing;
    chooseLayers(found.curves, options.layers, drawing);
    for (DrawnCurve& curve : found.curves)
        for (LoopVertex& vertex : curve.vertices) vertex.point *= options.scale;
    if (!found.fills.empty()) outlinePaint(found, options.tolerance, context);
    Chained chained = chainCurves(std::move(found.curves), options.gap, context);
    reportOpenChains(chained, options.tolerance, drawing);
    if (options.keepsOpenChains)
        std::erase_if(drawing.warnings,
                      [](const std::string& warning) { return warning.find("open chain") != std::string::npos; });
    if (!found.skipped.empty()) {
        std::vector<std::string> counts;
        for (const auto& [kind, count] : found.skipped) counts.push_back(fmt::format("{} {}", count, kind));
        drawing.warnings.push_back(fmt::format("objects that are no curves are left out: {}", fmt::join(counts, ", ")));
    }
    drawing.region = makeRegion(std::move(chained.loops), &drawing.warnings, options.tolerance, context);
    if (drawing.region.empty() && !(options.keepsOpenChains && !drawing.openChains.empty())) {
        const std::span reasons(drawing.warnings.data(), std::min<std::size_t>(drawing.warnings.size(), 3));
        throw InputError(
            fmt::format("no closed loop encloses an area{}{}", reasons.empty() ? "" : ": ", fmt::join(reasons, "; ")));
    }
    if (!chained.closedGaps.empty()) {
        const auto& [width, place] = chained.closedGaps.back();
        drawing.warnings.push_back(fmt::format("gaps are closed, {} in all, the widest {} mm at {}",
                                               chained.closedGaps.size(), formatNumber(width, 4), placeOf(place)));
    }
    if (!chained.copies.empty()) {
        drawing.warnings.push_back(fmt::format("curves that repeat others count once, {} in all, the first at {}",
                                               chained.copies.size(), placeOf(chained.copies[0])));
    }
    drawing.warnings.insert(drawing.warnings.begin(), found.warnings.begin(), found.warnings.end());
    return drawing;
}

}  // namespace

Vec2 Drawing::size() const {
    Box2 box = bounds(region);
    for (const Polyline2& chain : openChains)
        for (const Vec2& point : chain) box.extend(point);
    return box.sizes();
}

void requireClosed(const Drawing& drawing, const std::filesystem::path& path) {
    if (drawing.gap)
        throw InputError(
            fmt::format("{}: an outline has a gap of {} mm at {}. Close it with --gap {} (Close gaps up "
                        "to), or leave its layer out",
                        path.string(), formatNumber(drawing.gap->width, 4), placeOf(drawing.gap->place),
                        formatNumber(std::ceil(drawing.gap->width * 100 + 0.5) / 100)));
}

bool isDrawingFile(const std::filesystem::path& path) {
    const std::string extension = extensionOf(path);
    return extension == ".dxf" || extension == ".svg" || extension == ".json";
}

Drawing readDrawing(const std::filesystem::path& path, const DrawingOptions& options, const Context& context) {
    if (!(options.gap >= 0 && options.gap <= 1000)) throw InputError("the gap to close must be from 0 to 1000 mm");
    if (!(options.tolerance >= 1e-6)) throw InputError("a drawing's tolerance must be 0.000001 mm at least");
    if (!isDrawingFile(path)) throw InputError(path.string() + ": a region is read from .dxf, .svg or .json");
    if (!(options.scale >= 1e-3 && options.scale <= 1e3))
        throw InputError("a drawing's scale must be from 0.001 to 1000");
    std::string bytes = readFile(path);
    DrawingOptions unscaled = options;
    unscaled.tolerance /= options.scale;
    try {
        const std::string text = decodeText(isBinaryDxf(bytes) ? binaryDxfAsText(bytes) : std::move(bytes));
        if (trim(text).empty()) throw InputError("the file is empty");
        const std::string extension = extensionOf(path);
        Drawing drawing = drawingOf(extension == ".dxf"   ? readDxfCurves(text, unscaled, context)
                                    : extension == ".svg" ? readSvgCurves(text, unscaled, context)
                                                          : readJsonCurves(text, options),
                                    options, context);
        for (std::string& warning : drawing.warnings)
            warning = fmt::format("{}: {}", path.filename().string(), warning);
        return drawing;
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", path.string(), error.what()));
    }
}

}  // namespace burin
