// The pictures of a set-up sheet.
#pragma once
#include <functional>
#include <optional>

#include "core/contact/tool.h"
#include "core/sheet/raster.h"
#include "core/stock/stock.h"
#include "core/toolpath/move.h"

namespace burin::sheet {

inline constexpr Rgb kPartColour = 0xe9edf3, kPathColour = 0x0062d6;

/// One set-up as it stands under the spindle. The bodies are in work coordinates.
struct Bench {
    const TriangleMesh* part = nullptr;
    std::optional<Stock> stock;
    TriangleMesh clamps;
    Eigen::Matrix3d toMachine = Eigen::Matrix3d::Identity();
    std::vector<const Toolpath*> paths;  ///< Drawn in place of a part, when there is none.
    Box3 cuts;                           ///< What the feed moves span, in the machine's coordinates.
    Vec3 origin = Vec3::Zero();          ///< The program's; the same.

    /// Of the stock, or else the part, or else the cuts, in the machine's coordinates.
    Box3 blank() const;
};

/// From the front right, with the stock, the clamps and the program's axes at the origin. An arrow
/// shows the tool coming from `approach`, unless that is zero.
Image slantView(const Bench& bench, const Vec3& approach, const Context& context);

/// The same from the spindle, with the blank's size in the words that `lengthText` gives, if it lies square.
Image topView(const Bench& bench, const std::function<std::string(double)>& lengthText, const Context& context);

/// The part alone and small, for `pathView` to draw on.
Raster pathGround(const Bench& bench, const Context& context);

/// The feed moves of a toolpath, which is in the machine's coordinates.
Image pathView(Raster ground, const Toolpath& path, const Context& context);

/// `pixelOf` takes a distance from the axis and a height above the tip.
void drawTool(Canvas& canvas, const ToolOutline& outline, const std::function<Vec2(const Vec2&)>& pixelOf);

/// The tool lying down, with its tip to the left.
Image toolView(const Tool& tool);

}  // namespace burin::sheet
