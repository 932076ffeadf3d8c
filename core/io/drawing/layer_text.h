// Layers of plane curves as DXF and SVG text.
#pragma once
#include <span>
#include <string>

#include "core/region/region.h"

namespace burin {

struct CurveLayer {
    struct Curve {
        Loop vertices;
        bool closed = true;
    };

    std::string name;  ///< Letters, digits, dashes and underscores.
    double z = 0;
    std::vector<Curve> curves;
};

/// DXF R12 in mm, with a polyline at its layer's height for each curve.
std::string layersAsDxf(std::span<const CurveLayer> layers);

/// SVG at true size, seen from above, with a group for each layer. Bulges must have been flattened.
std::string layersAsSvg(std::span<const CurveLayer> layers);

}  // namespace burin
