// The small languages inside SVG's attributes. All throw InputError with the cause.
#pragma once
#include "core/io/drawing/drawn_curves.h"

namespace burin {

/// Numbers between blanks or commas, as in `points` and `viewBox`.
std::vector<double> parseSvgNumbers(std::string_view text);

/// In pixels of 1/96 inch. A percentage is one of `whole`.
double parseSvgLength(std::string_view text, double whole);

Eigen::Affine2d parseSvgTransform(std::string_view text);

/// Draws a path's `d`, a curve for each subpath.
void drawSvgPath(std::string_view data, CurvePen& pen);

}  // namespace burin
