// A made part that can have any number of triangles.
#pragma once
#include <filesystem>
#include <functional>

#include "core/base/vec.h"

namespace burin::bench {

/// Hills with a steep boss and a steep cavity, over a square of 100 mm.
double mouldHeight(const Vec2& p);

/// The graph of `height` over that square, as STL with at least `triangles`.
void writeSheet(const std::filesystem::path& path, double triangles, const std::function<double(const Vec2&)>& height);

/// A closed flange, 80 mm across and 20 mm high, with a chamfered boss and a countersunk hole through it.
void writeFlange(const std::filesystem::path& path, double triangles);

}  // namespace burin::bench
