// The tessellated solids and shells of AP242, which Open CASCADE 7.6 does not read.
#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/cad/step_entities.h"

namespace burin {
namespace {

class TessellationReader {
public:
    TessellationReader(const StepEntities& entities, MeshBuilder& builder) : entities_(entities), builder_(builder) {}

    void readShape(std::string_view representation) {
        const std::vector<std::string_view> fields = fieldsOf(representation, 3);
        unit_ = entities_.unitOf(fields[2]);
        for (const std::string_view item : stepList(fields[1])) {
            const std::string_view body = entities_[item];
            const bool whole = body.starts_with("TESSELLATED_SOLID") || body.starts_with("TESSELLATED_SHELL");
            if (!whole && !isTriangles(body)) continue;
            const std::vector<std::string_view> own = fieldsOf(item, 2);
            builder_.beginBody(std::string(own[0].substr(1, own[0].size() - 2)));
            for (const std::string_view face : whole ? stepList(own[1]) : std::vector{item})
                if (isTriangles(entities_[face])) readFace(face);
        }
    }

private:
    struct Points {
        std::size_t first = 0, count = 0;
    };

    static bool isTriangles(std::string_view body) {
        return body.starts_with("TRIANGULATED_") || body.starts_with("COMPLEX_TRIANGULATED_");
    }

    std::vector<std::string_view> fieldsOf(std::string_view reference, std::size_t least) const {
        std::vector<std::string_view> fields = stepList(entities_[reference]);
        if (fields.size() < least) throw InputError(fmt::format("the entity {} is incomplete", reference));
        return fields;
    }

    Points pointsOf(std::string_view reference) {
        if (const auto known = lists_.find(reference); known != lists_.end()) return known->second;
        Points points{builder_.vertexCount()};
        for (const std::string_view point : stepList(fieldsOf(reference, 3)[2])) {
            const std::optional<std::vector<double>> numbers = parseNumbers(point.substr(1, point.size() - 2));
            if (!numbers || numbers->size() != 3)
                throw InputError(fmt::format("a point of {} is not three numbers", reference));
            builder_.addVertex(Vec3(numbers->data()) * unit_);
            ++points.count;
        }
        return lists_[reference] = points;
    }

    /// They count from 1 in the file, and from 0 here.
    static std::vector<std::size_t> indicesIn(std::string_view list, std::size_t count, std::string_view face) {
        std::vector<std::size_t> indices;
        for (const std::string_view item : stepList(list)) {
            const double index = parseNumber(item).value_or(0);
            if (index < 1 || index > double(count))
                throw InputError(fmt::format("the face {} names a point that it lacks", face));
            indices.push_back(std::size_t(index) - 1);
        }
        return indices;
    }

    /// Its last fields are the points that it uses, and then its triangles, or else its strips and its fans.
    void readFace(std::string_view face) {
        const bool complex = entities_[face].starts_with("COMPLEX");
        const std::vector<std::string_view> fields = fieldsOf(face, complex ? 7 : 6);
        const std::size_t firstList = fields.size() - (complex ? 2 : 1);
        const Points points = pointsOf(fields[1]);
        const std::vector<std::size_t> used = indicesIn(fields[firstList - 1], points.count, face);
        for (std::size_t list = firstList; list < fields.size(); ++list)
            for (const std::string_view run : stepList(fields[list])) {
                builder_.progress(0.5);
                std::vector<std::uint32_t> corners;
                for (const std::size_t index : indicesIn(run, used.empty() ? points.count : used.size(), face))
                    corners.push_back(std::uint32_t(points.first + (used.empty() ? index : used[index])));
                for (std::size_t i = 2; i < corners.size(); ++i) {
                    std::array triangle{corners[list > firstList ? 0 : i - 2], corners[i - 1], corners[i]};
                    if (list == firstList && i % 2 == 1) std::swap(triangle[0], triangle[1]);
                    if (triangle[0] != triangle[1] && triangle[1] != triangle[2] && triangle[0] != triangle[2])
                        builder_.addFace(triangle);
                }
            }
    }

    const StepEntities& entities_;
    MeshBuilder& builder_;
    double unit_ = 1;
    std::map<std::string_view, Points> lists_;
};

}  // namespace

bool readTessellatedStep(std::string_view text, MeshBuilder& builder) {
    if (text.find("TESSELLATED_SHAPE_REPRESENTATION") == std::string_view::npos) return false;
    const StepEntities entities(text);
    const std::vector<std::string_view> shapes = entities.ofType("TESSELLATED_SHAPE_REPRESENTATION");
    if (shapes.empty() || !entities.ofType("ADVANCED_FACE").empty() || !entities.ofType("FACE_SURFACE").empty())
        return false;
    if (!entities.ofType("NEXT_ASSEMBLY_USAGE_OCCURRENCE").empty())
        throw InputError("it is an assembly of tessellated shapes, whose places are not read; export the one part");
    TessellationReader reader(entities, builder);
    for (const std::string_view shape : shapes) reader.readShape(shape);
    builder.stateUnit();
    builder.warn("The file holds triangles in place of true faces, so the part is only as smooth as they are.");
    return true;
}

}  // namespace burin
