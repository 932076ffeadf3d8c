// Regions from drawings: DXF, SVG, and JSON of the form {"loops": [[[x, y], …], …]}.
#pragma once
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/base/context.h"
#include "core/base/units.h"
#include "core/region/region.h"

namespace burin {

struct DrawingOptions {
    std::vector<std::string> layers;  ///< The layers to read. None means all that are visible.
    double gap = 0.05;                ///< Ends of curves this near each other are joined.
    double tolerance = 0.001;         ///< How far the edges may stray from a spline or an ellipse.
    std::optional<LengthUnit> unit;   ///< What one unit of the drawing is, in place of what the file says.
    bool keepsOpenChains = false;     ///< They are wanted, so they need no warning, and no region need be there.
    double scale = 1;
};

struct DrawingGap {
    Vec2 place;
    double width = 0;
};

struct Drawing {
    Region region;                      ///< In millimetres, Y up.
    std::vector<std::string> layers;    ///< All that hold curves, chosen or not, sorted.
    std::vector<Polyline2> openChains;  ///< Left out of the region; `warnings` gives their places.
    std::vector<std::string> warnings;
    /// Where the longest open chain all but closes round a loop or inside one: it was most likely meant to.
    std::optional<DrawingGap> gap;

    /// Of the region and the open chains.
    Vec2 size() const;
};

/// Throws InputError, with the place and the cure, when the drawing has a gap. Without its outline, an island would be
/// cut.
void requireClosed(const Drawing& drawing, const std::filesystem::path& path);

/// Whether the extension is one that `readDrawing` takes.
bool isDrawingFile(const std::filesystem::path& path);

/// Throws InputError for a broken file, an unknown layer, or a drawing that encloses nothing.
Drawing readDrawing(const std::filesystem::path& path, const DrawingOptions& options = {}, const Context& context = {});

/// Writes regions as DXF (a layer each, arcs kept), SVG or JSON (chords within `tolerance`), by the extension.
void writeDrawing(const std::filesystem::path& path, std::span<const Region> regions, double tolerance = 0.001);

}  // namespace burin
