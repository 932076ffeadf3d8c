// A blend, its two surfaces and its passes. `toPart` turns their coordinates into those of the view.
#pragma once
#include "core/blend/blend.h"
#include "render/shape.h"

namespace burin::render {

struct SheetShapes {
    SharedShape faces;
    SharedShape passes;  ///< Of machining data, unless they are too many to tell apart.
    Box3 bounds;
};

SheetShapes sheetShapes(const Sheet& sheet, const Eigen::Matrix3d& toPart);

struct BlendShapes {
    SharedShape faces, spines, contactCurves;
};

BlendShapes blendShapes(std::span<const Blend> blends, const Eigen::Matrix3d& toPart);

/// Where the passes touch the blend.
Shape contactPaths(std::span<const ContactRun> passes, const Eigen::Matrix3d& toPart);

/// The place of the rolling ball at `share` of the spines' whole length.
BlendSection sectionAlong(std::span<const Blend> blends, double share);

/// A lit ball about the origin.
Shape ballShape(double radius);

}  // namespace burin::render
