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

}  // namespace burin::bench
