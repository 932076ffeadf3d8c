#include "core/sheet/finding_pictures.h"

#include "core/mesh/plane_cut.h"
#include "core/sheet/pictures.h"

namespace burin::sheet {
namespace {

constexpr int kFindingWidth = 860, kFindingHeight = 520;
constexpr std::size_t kMovesAround = 60;

}  // namespace

Image placeView(const TriangleMesh& part, const Program& program, const Finding& finding, const Context& context) {
    const Vec3 eye = program.blocks[finding.block].move.axis * 1.3 + Vec3(0.45, -0.75, 0) + 0.5 * finding.normal;
    Raster raster(kFindingWidth, kFindingHeight, eye, part.bounds().extend(finding.position), 24);
    raster.solid(part, Eigen::Matrix3d::Identity(), kPartColour, context);
    raster.outline();
    const std::size_t end = std::min(program.blocks.size(), finding.block + kMovesAround);
    for (std::size_t i = finding.block - std::min(finding.block, kMovesAround); i < end; ++i) {
        const Block& block = program.blocks[i];
        if (!block.located || (block.move.kind == MoveKind::Rapid && i != finding.block)) continue;
        Pass chords{block.from};
        appendChords(block.from, block.move, 0.2 / raster.pixelsPerMillimetre(), chords);
        for (std::size_t k = 1; k < chords.size(); ++k)
            raster.line(chords[k - 1], chords[k], i == finding.block ? kBad : kPathColour, 0.35, true);
    }
    Image image = raster.image();
    {
        Canvas canvas(image);
        const Vec2 mark = raster.pixelOf(finding.position);
        canvas.box(mark - Vec2(13, 13), {26, 26}, kPaper, 13);
        canvas.box(mark - Vec2(10, 10), {20, 20}, kBad, 10);
    }
    return image;
}

Image contactView(const TriangleMesh& part, const Tool& tool, const Block& block, const Finding& finding) {
    const Vec3& up = block.move.axis;
    const Vec3 normal = sectionNormal(up, finding.normal, block.move.to - block.from);
    const Vec3 across = up.cross(normal);
    const ToolOutline outline = outlineOf(tool);
    const bool whole = finding.kind == FindingKind::Holder || finding.kind == FindingKind::HolderInStock;
    const double height = whole ? 1.6 * outline.freeLength() : 2 * tool.diameter;
    const auto pixelOf = [&](const Vec2& point) -> Vec2 {
        return Vec2(kFindingWidth / 2.0, kFindingHeight * 0.78) + Vec2(point.x(), -point.y()) * kFindingHeight / height;
    };
    Image image{kFindingWidth, kFindingHeight, std::vector<Rgb>(std::size_t(kFindingWidth) * kFindingHeight, kPanel)};
    {
        Canvas canvas(image);
        drawTool(canvas, outline, pixelOf);
        const auto inPicture = [&](const Vec3& point) {
            return pixelOf({across.dot(point - finding.position), up.dot(point - finding.position)});
        };
        for (const auto& [a, b] : planeCut(part, normal, normal.dot(finding.position)))
            canvas.line(inPicture(a), inPicture(b), kInk, 3);
    }
    return image;
}

}  // namespace burin::sheet
