#pragma once
#include <filesystem>
#include <span>
#include <string>

#include "core/base/context.h"
#include "core/section/level.h"

namespace burin {

/// DXF R12 in mm: a layer for each level, with a polyline at its height for each contour.
std::string contoursAsDxf(std::span<const Level> levels);

/// SVG at true size, seen from above: a group for each level, with a path for each contour.
std::string contoursAsSvg(std::span<const Level> levels);

/// Throws InputError unless `path` ends in .dxf or .svg.
void checkContourPath(const std::filesystem::path& path);

/// Writes the format that the extension names, atomically. When it is cancelled, `path` stays as it was.
void writeContours(std::span<const Level> levels, const std::filesystem::path& path, const Context& context = {});

}  // namespace burin
