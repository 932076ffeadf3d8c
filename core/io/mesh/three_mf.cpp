// 3MF: the core specification, and the production extension's objects in further model files.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <pugixml.hpp>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/mesh/mesh_formats.h"
#include "core/io/zip.h"

namespace burin {
namespace {

constexpr int kDeepestComponents = 32;

std::string_view withoutPrefix(std::string_view name) { return name.substr(name.find(':') + 1); }

pugi::xml_node childNamed(const pugi::xml_node& parent, std::string_view name) {
    return parent.find_child([&](const pugi::xml_node& child) { return withoutPrefix(child.name()) == name; });
}

std::string_view attributeNamed(const pugi::xml_node& node, std::string_view name) {
    return node.find_attribute([&](const pugi::xml_attribute& a) { return withoutPrefix(a.name()) == name; }).value();
}

/// A model file of the archive.
struct ModelPart {
    std::string name, text;
    pugi::xml_document document;
    std::map<std::string_view, pugi::xml_node> objects;
    double millimetres = 1;

    [[noreturn]] void fail(std::ptrdiff_t offset, std::string_view cause) const {
        // Parsing in place has overwritten some line ends, so the place is given in bytes.
        throw InputError(fmt::format("{}: byte {}: {}", oneLine(name), offset, cause));
    }

    double number(const pugi::xml_node& node, std::string_view word, std::string_view what) const {
        if (const std::optional<double> value = parseDecimal(word)) return *value;
        fail(node.offset_debug(), fmt::format("expected a number for {}, found {}", what, excerpt(word)));
    }

    /// In millimetres.
    Transform transformOf(const pugi::xml_node& node) const {
        Transform transform = Transform::Identity();
        TextReader words(attributeNamed(node, "transform"), "");
        if (!words.nextLine()) return transform;
        for (int i = 0; i < 12; ++i) transform(i % 3, i / 3) = number(node, words.wordOnAnyLine(), "the transform");
        if (!words.wordOnAnyLine().empty()) fail(node.offset_debug(), "a transform has more than 12 numbers");
        transform.translation() *= millimetres;
        return transform;
    }
};

class ThreeMfReader {
public:
    ThreeMfReader(std::string_view bytes, MeshBuilder& builder) : archive_(bytes), builder_(builder) {}

    /// Finds the meshes of the build and their places. The size is known before any is copied.
    void gather() {
        const ModelPart& root = partNamed(rootName());
        for (const pugi::xml_node& item : childNamed(root.document.document_element(), "build"))
            if (withoutPrefix(item.name()) == "item") follow(root, item, Transform::Identity(), "", 0);
        if (placed_.empty()) throw InputError("the 3MF file's build holds no mesh");
    }

    void build() {
        builder_.stateUnit();
        builder_.reserve(vertices_, triangles_);
        for (const Placed& each : placed_) {
            builder_.beginBody(std::string(each.name));
            const auto first = std::uint32_t(builder_.vertexCount());
            const bool mirrored = each.transform.linear().determinant() < 0;
            for (const Vec3& vertex : each.mesh->vertices) builder_.addVertex(each.transform * vertex);
            for (const auto& [a, b, c] : each.mesh->triangles)
                builder_.addFace(std::array{first + a, first + (mirrored ? c : b), first + (mirrored ? b : c)});
            builder_.context().checkpoint();
        }
        if (leftOut_ > 0)
            builder_.warn(fmt::format("Supports, lattices and other aids to printing are left out: {}.", leftOut_));
    }

private:
    struct Placed {
        const TriangleMesh* mesh;
        Transform transform;
        std::string_view name;
    };

    std::string rootName() {
        const std::string text = decodeText(archive_.read("_rels/.rels").value_or(""));
        pugi::xml_document relations;
        relations.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
        for (const pugi::xml_node& relation : relations.document_element())
            if (attributeNamed(relation, "Type").ends_with("/3dmodel"))
                return std::string(attributeNamed(relation, "Target"));
        return "3D/3dmodel.model";
    }

    const ModelPart& partNamed(std::string_view name) {
        if (name.starts_with('/')) name.remove_prefix(1);
        const auto [entry, isNew] = parts_.try_emplace(lowerCase(name));
        ModelPart& part = entry->second;
        if (!isNew) return part;
        part.name = name;
        std::optional<std::string> bytes = archive_.read(part.name, builder_.context().stage(0, 0.5));
        if (!bytes) throw InputError(fmt::format("not a whole 3MF file: the archive lacks {}", excerpt(name)));
        part.text = decodeText(std::move(*bytes));
        const pugi::xml_parse_result parsed = part.document.load_buffer_inplace(
            part.text.data(), part.text.size(), pugi::parse_default, pugi::encoding_utf8);
        if (!parsed) part.fail(parsed.offset, fmt::format("broken XML ({})", parsed.description()));

        constexpr std::array<std::pair<std::string_view, double>, 7> kUnits{{{"", 1},
                                                                             {"micron", 0.001},
                                                                             {"millimeter", 1},
                                                                             {"centimeter", 10},
                                                                             {"inch", 25.4},
                                                                             {"foot", 304.8},
                                                                             {"meter", 1000}}};
        const pugi::xml_node model = part.document.document_element();
        for (const std::string_view prefix : split(attributeNamed(model, "requiredextensions"), ' ')) {
            const std::string_view space = model.attribute(("xmlns:" + std::string(prefix)).c_str()).value();
            const auto is = [&](std::string_view word) { return space.find(word) != std::string_view::npos; };
            // Colours and materials change no shape.
            if (!prefix.empty() && !is("/production/") && !is("/material/"))
                part.fail(model.offset_debug(), fmt::format("it requires the extension {}, which Burin lacks",
                                                            space.empty() ? excerpt(prefix) : oneLine(space)));
        }
        const std::string unit = lowerCase(attributeNamed(model, "unit"));
        const auto* const known = std::ranges::find_if(kUnits, [&](const auto& each) { return each.first == unit; });
        if (known == kUnits.end()) part.fail(model.offset_debug(), fmt::format("unknown unit {}", excerpt(unit)));
        part.millimetres = known->second;
        for (const pugi::xml_node& object : childNamed(model, "resources"))
            if (withoutPrefix(object.name()) == "object" &&
                !part.objects.emplace(attributeNamed(object, "id"), object).second)
                part.fail(object.offset_debug(), "two objects have the same id");
        return part;
    }

    /// `link` is a build item or a component.
    void follow(const ModelPart& from, const pugi::xml_node& link, const Transform& outer, std::string_view name,
                int depth) {
        if (depth > kDeepestComponents)
            from.fail(link.offset_debug(),
                      fmt::format("components lie more than {} deep, or hold themselves", kDeepestComponents));
        if (++links_ > kMaxBodies)
            from.fail(link.offset_debug(), fmt::format("the build is over the limit of {} objects", kMaxBodies));
        const std::string_view path = attributeNamed(link, "path"), id = attributeNamed(link, "objectid");
        const ModelPart& part = path.empty() ? from : partNamed(path);
        if (!part.objects.contains(id))
            from.fail(link.offset_debug(), fmt::format("there is no object {}", excerpt(id)));
        const pugi::xml_node object = part.objects.at(id);
        const Transform transform = outer * from.transformOf(link);
        if (!attributeNamed(object, "name").empty()) name = attributeNamed(object, "name");

        if (const std::string_view type = attributeNamed(object, "type");
            type.ends_with("support") || type == "other") {
            ++leftOut_;
        } else if (const pugi::xml_node mesh = childNamed(object, "mesh")) {
            const TriangleMesh& read = meshOf(part, mesh);
            if (!read.triangles.empty()) placed_.push_back({&read, transform, name});
            vertices_ += read.vertices.size();
            triangles_ += read.triangles.size();
        } else if (const pugi::xml_node components = childNamed(object, "components")) {
            for (const pugi::xml_node& component : components)
                if (withoutPrefix(component.name()) == "component") follow(part, component, transform, name, depth + 1);
        } else {
            part.fail(object.offset_debug(), "the object is neither a mesh nor made of components");
        }
    }

    const TriangleMesh& meshOf(const ModelPart& part, const pugi::xml_node& node) {
        const auto [entry, isNew] = meshes_.try_emplace(node);
        TriangleMesh& mesh = entry->second;
        if (!isNew) return mesh;
        leftOut_ += childNamed(node, "beamlattice").empty() ? 0 : 1;
        for (const pugi::xml_node& vertex : childNamed(node, "vertices")) {
            if (withoutPrefix(vertex.name()) != "vertex") continue;
            const auto coordinate = [&](const char* key) {
                return part.number(vertex, vertex.attribute(key).value(), key);
            };
            const std::array position{coordinate("x"), coordinate("y"), coordinate("z")};
            mesh.vertices.emplace_back(part.millimetres * Vec3(position.data()));
            builder_.progress(0.6);
        }
        for (const pugi::xml_node& triangle : childNamed(node, "triangles")) {
            if (withoutPrefix(triangle.name()) != "triangle") continue;
            const auto corner = [&](const char* key) {
                const double index = part.number(triangle, triangle.attribute(key).value(), key);
                if (index < 0 || index >= double(mesh.vertices.size()) || index != std::floor(index))
                    part.fail(triangle.offset_debug(), fmt::format("a triangle uses vertex {}, but the mesh has {}",
                                                                   index, mesh.vertices.size()));
                return std::uint32_t(index);
            };
            mesh.triangles.push_back({corner("v1"), corner("v2"), corner("v3")});
            builder_.progress(0.8);
        }
        return mesh;
    }

    ZipArchive archive_;
    MeshBuilder& builder_;
    std::map<std::string, ModelPart> parts_;
    std::map<pugi::xml_node, TriangleMesh> meshes_;
    std::vector<Placed> placed_;
    std::size_t links_ = 0, leftOut_ = 0, vertices_ = 0, triangles_ = 0;
};

}  // namespace

void parseThreeMf(std::string bytes, MeshBuilder& builder) {
    std::optional<ThreeMfReader> reader;
    try {
        reader.emplace(bytes, builder).gather();
    } catch (const InputError& error) {
        builder.fail(error.what());
    }
    reader->build();
}

}  // namespace burin
