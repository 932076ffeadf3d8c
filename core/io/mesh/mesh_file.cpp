#include "core/io/mesh/mesh_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/compound/compound_mesh.h"
#include "core/io/mesh/compound_file.h"
#include "core/io/mesh/mesh_formats.h"
#include "core/io/zip.h"
#include "core/mesh/polygon.h"

namespace burin {
namespace {

using MeshParser = void (*)(std::string, MeshBuilder&);

MeshParser parserByExtension(const std::filesystem::path& path) {
    constexpr std::array<std::pair<std::string_view, MeshParser>, 13> kParsers{{{".stl", parseStl},
                                                                                {".stla", parseStl},
                                                                                {".stlb", parseStl},
                                                                                {".ast", parseStl},
                                                                                {".obj", parseObj},
                                                                                {".ply", parsePly},
                                                                                {".off", parseOff},
                                                                                {".3mf", parseThreeMf},
                                                                                {".step", parseStep},
                                                                                {".stp", parseStep},
                                                                                {".p21", parseStep},
                                                                                {".iges", parseIges},
                                                                                {".igs", parseIges}}};
    const std::string extension = extensionOf(path);
    const auto* const found = std::ranges::find_if(kParsers, [&](const auto& each) { return each.first == extension; });
    return found == kParsers.end() ? nullptr : found->second;
}

MeshParser parserFor(std::string_view bytes, const std::filesystem::path& path, const MeshBuilder& builder) {
    if (bytes.empty()) builder.fail("the file is empty");
    if (isZip(bytes)) return parseThreeMf;
    if (bytes.starts_with("\x1F\x8B\x08")) builder.fail("the file is compressed with gzip; unpack it first");
    if (bytes.starts_with("version https://git-lfs")) builder.fail("this is a Git LFS pointer, not the part itself");
    if (bytes.starts_with("ISO-10303-21")) return parseStep;
    if (bytes.starts_with("ply\n") || bytes.starts_with("ply\r")) return parsePly;
    if (const MeshParser parser = parserByExtension(path)) return parser;
    if (bytes.starts_with("OFF")) return parseOff;
    if (bytes.starts_with("solid")) return parseStl;
    builder.fail("unknown kind of file; a part must be STEP, IGES, 3MF, STL, OBJ, PLY, OFF or a compound surface");
}

}  // namespace

void MeshBuilder::reserve(std::size_t vertices, std::size_t faces) {
    if (faces > kMaxTriangles || vertices > 3 * kMaxTriangles)
        fail(fmt::format("the mesh is over the limit of {} triangles", kMaxTriangles));
    file_.mesh.vertices.reserve(vertices);
    file_.mesh.triangles.reserve(faces);
}

void MeshBuilder::addVertex(const Vec3& position) {
    if (!(position.array().abs() <= kMaxCoordinate).all())
        fail(fmt::format("vertex {}, at ({:g}, {:g}, {:g}), is {}", vertexCount() + 1, position.x(), position.y(),
                         position.z(), position.allFinite() ? "too far from the origin" : "not a finite number"));
    if (vertexCount() == 3 * kMaxTriangles) reserve(vertexCount() + 1, 0);
    file_.mesh.vertices.push_back(position);
}

void MeshBuilder::addFace(std::span<const std::uint32_t> corners) {
    std::vector<TriangleMesh::Triangle>& triangles = file_.mesh.triangles;
    if (corners.size() > kMaxPolygonCorners)
        fail(fmt::format("a face has {} corners; the limit is {}", corners.size(), kMaxPolygonCorners));
    if (triangles.size() + corners.size() - 2 > kMaxTriangles) reserve(0, kMaxTriangles + 1);
    if (corners.size() > 3) fans_.push_back({std::uint32_t(triangles.size()), std::uint32_t(corners.size() - 2)});
    for (std::size_t i = 2; i < corners.size(); ++i) triangles.push_back({corners[0], corners[i - 1], corners[i]});
}

void MeshBuilder::beginBody(const std::string& name) {
    const std::size_t first = file_.mesh.triangles.size();
    if (!file_.bodies.empty()) file_.bodies.back().endTriangle = first;
    MeshBody& body = file_.bodies.emplace_back(MeshBody{oneLine(name), first, first});
    if (body.name.empty()) body.name = fmt::format("Body {}", file_.bodies.size());
}

void MeshBuilder::warnOfBody(const std::string& clause, std::optional<std::size_t> index) {
    const std::size_t number = index ? *index + 1 : file_.bodies.size();
    MeshBody& body = file_.bodies.at(number - 1);
    warn(body.warnings.emplace_back(fmt::format("In body {} ({}), {}", number, body.name, clause)));
}

/// Modelling leaves crumbs that nobody sees, and the stock and the origin would follow them.
void MeshBuilder::warnOfSpecks() {
    if (file_.bodies.size() < 2) return;
    const double speck = file_.mesh.bounds().sizes().maxCoeff() / 300;
    std::vector<Box3> boxes(file_.bodies.size());
    Box3 proper;
    for (std::size_t i = 0; i < boxes.size(); ++i) {
        for (std::size_t t = file_.bodies[i].firstTriangle; t < file_.bodies[i].endTriangle; ++t)
            for (const Vec3& corner : file_.mesh.corners(t)) boxes[i].extend(corner);
        if (!boxes[i].isEmpty() && boxes[i].sizes().maxCoeff() > speck) proper.extend(boxes[i]);
    }
    for (std::size_t i = 0; i < boxes.size() && !proper.isEmpty(); ++i)
        if (!boxes[i].isEmpty() && proper.exteriorDistance(boxes[i]) > speck)
            warnOfBody(fmt::format("there is only a speck of {:.2g} mm, far from the other bodies. It adds to the "
                                   "part's size unless it is left out.",
                                   boxes[i].sizes().maxCoeff()),
                       i);
}

void MeshBuilder::endCadFace(const CadFace& face, double deviation) {
    file_.cadFaceOfTriangle.resize(file_.mesh.triangles.size(), std::uint32_t(file_.cadFaces.size()));
    file_.cadFaces.push_back(face);
    file_.bodies.back().deviation = std::max(file_.bodies.back().deviation, deviation);
}

void MeshBuilder::fail(std::string_view cause) const { throw InputError(fmt::format("{}: {}", fileName_, cause)); }

MeshFile MeshBuilder::finish() {
    TriangleMesh& mesh = file_.mesh;
    if (!file_.bodies.empty()) file_.bodies.back().endTriangle = mesh.triangles.size();
    if (mesh.triangles.empty() && !file_.cadFaces.empty()) fail("none of its faces can be meshed");
    if (mesh.triangles.empty())
        fail(mesh.vertices.empty() ? "the file holds no triangles" : "the file holds points but no faces");
    warnOfSpecks();
    std::size_t tangled = 0;
    std::vector<std::uint32_t> corners;
    for (const Fan& fan : fans_) {
        const std::span triangles = std::span(mesh.triangles).subspan(fan.first, fan.count);
        corners = {triangles[0][0], triangles[0][1]};
        for (const TriangleMesh::Triangle& triangle : triangles) corners.push_back(triangle[2]);
        tangled += !triangulatePolygon(mesh.vertices, corners, triangles, context_);
    }
    if (tangled > 0) warn(fmt::format("Faces that cross themselves, and may be filled wrongly: {}.", tangled));
    return std::move(file_);
}

Vec3 readPosition(TextReader& reader) {
    Vec3 position;
    for (double& coordinate : position) coordinate = reader.number(reader.word(), "a coordinate");
    return position;
}

MeshFile parseMesh(std::string bytes, const std::filesystem::path& path, const Context& context,
                   const MeshOptions& options) {
    MeshBuilder builder(path.string(), context, options);
    if (isCompoundFile(path)) {
        const CompoundSurface surface = parseCompound(std::move(bytes), path);
        try {
            return {meshCompound(surface, context), {}};
        } catch (const InputError& error) {
            builder.fail(error.what());
        }
    }
    const MeshParser parse = parserFor(bytes, path, builder);
    parse(std::move(bytes), builder);
    return builder.finish();
}

MeshFile readMesh(const std::filesystem::path& path, const Context& context, const MeshOptions& options) {
    return parseMesh(readFile(path), path, context, options);
}

bool isStepFile(const std::filesystem::path& path) { return parserByExtension(path) == parseStep; }

bool isCadFile(const std::filesystem::path& path) { return isStepFile(path) || parserByExtension(path) == parseIges; }

bool isMeshFile(const std::filesystem::path& path) { return parserByExtension(path) != nullptr; }

}  // namespace burin
