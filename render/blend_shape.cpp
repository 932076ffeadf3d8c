#include "render/blend_shape.h"

#include "render/figures.h"
#include "render/part_shape.h"

namespace burin::render {
namespace {

constexpr std::size_t kMostPassesDrawn = 300;

}  // namespace

SheetShapes sheetShapes(const Sheet& sheet, const Eigen::Matrix3d& toPart) {
    if (!sheet.area.triangles.empty()) {
        const TriangleMesh area = burin::transformed(sheet.area, Transform(toPart));
        return {partShape(area).faces, nullptr, area.bounds()};
    }
    Shape faces, passes;
    Box3 bounds;
    for (std::size_t i = 0; i < sheet.normals.size(); ++i) {
        const Vec3 point = toPart * sheet.mesh.vertices[i];
        bounds.extend(point);
        faces.addPoint(point);
        faces.normals.emplace_back((toPart * sheet.normals[i]).cast<float>());
    }
    for (const TriangleMesh::Triangle& triangle : sheet.mesh.triangles)
        faces.triangles.insert(faces.triangles.end(), triangle.begin(), triangle.end());
    for (const SheetPass& pass :
         std::span(sheet.passes).first(sheet.passes.size() <= kMostPassesDrawn ? sheet.passes.size() : 0))
        passes.addPolyline(std::span(sheet.mesh.vertices).subspan(pass.begin, pass.end - pass.begin), pass.closed);
    return {share(std::move(faces)), share(transformed(std::move(passes), Transform(toPart))), bounds};
}

BlendShapes blendShapes(std::span<const Blend> blends, const Eigen::Matrix3d& toPart) {
    Shape spines, contactCurves;
    for (const Blend& blend : blends) {
        const std::vector<BlendSection>& sections = blend.sections;
        for (std::size_t i = 1; i < sections.size(); ++i) spines.addSegment(sections[i - 1].centre, sections[i].centre);
        for (const double side : {0.0, 1.0})
            for (std::size_t i = 1; i < sections.size(); ++i)
                contactCurves.addSegment(blend.at(sections[i - 1], side).point, blend.at(sections[i], side).point);
    }
    const Transform turn(toPart);
    return {partShape(burin::transformed(meshOf(blends, std::abs(blends[0].offset) / 2000), turn)).faces,
            share(transformed(std::move(spines), turn)), share(transformed(std::move(contactCurves), turn))};
}

Shape contactPaths(std::span<const ContactRun> passes, const Eigen::Matrix3d& toPart) {
    Shape shape;
    for (const ContactRun& pass : passes)
        for (std::size_t i = 1; i < pass.size(); ++i) shape.addSegment(pass[i - 1].point, pass[i].point);
    return transformed(std::move(shape), Transform(toPart));
}

BlendSection sectionAlong(std::span<const Blend> blends, double share) {
    double left = 0;
    for (const Blend& blend : blends) left += share * spineLength(blend);
    for (const Blend& blend : blends) {
        for (std::size_t i = 1; i < blend.sections.size(); ++i) {
            const double step = (blend.sections[i].centre - blend.sections[i - 1].centre).norm();
            if (left < step) return between(blend.sections[i - 1], blend.sections[i], left / step);
            left -= step;
        }
    }
    return blends.back().sections.back();
}

Shape ballShape(double radius) {
    constexpr int kRings = 24;
    std::vector<Vec2> profile;
    for (int i = 0; i <= kRings; ++i)
        profile.emplace_back(radius * std::sin(kPi * i / kRings), -radius * std::cos(kPi * i / kRings));
    return revolved(profile);
}

}  // namespace burin::render
