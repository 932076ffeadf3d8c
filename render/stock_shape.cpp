#include "render/stock_shape.h"

namespace burin::render {

std::vector<SharedShape> bandedShapes(const TriangleMesh& mesh, std::size_t count,
                                      const std::function<std::size_t(const TriangleMesh::Triangle&)>& bandOf,
                                      const Context& context) {
    const SharedShape whole = partShape(mesh, context).faces;
    std::vector<Shape> bands(count);
    std::vector<std::pair<std::size_t, std::int32_t>> copies(whole->points.size(), {count, 0});  // The last of each.
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        const std::size_t number = bandOf(mesh.triangles[i]);
        Shape& band = bands[number];
        for (const std::int32_t point : std::span(whole->triangles).subspan(3 * i, 3)) {
            if (copies[point].first != number) {
                copies[point] = {number, std::int32_t(band.points.size())};
                band.points.push_back(whole->points[point]);
                band.normals.push_back(whole->normals[point]);
            }
            band.triangles.push_back(copies[point].second);
        }
    }
    std::vector<SharedShape> shapes(count);
    for (std::size_t i = 0; i < count; ++i) shapes[i] = share(std::move(bands[i]));
    return shapes;
}

}  // namespace burin::render
