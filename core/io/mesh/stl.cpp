// STL, binary and ASCII. Stored normals are ignored: the winding says the same, and is wrong less often.
#include <fmt/format.h>

#include <bit>
#include <cstring>

#include "core/base/error.h"
#include "core/base/file_set.h"
#include "core/io/mesh/mesh_formats.h"

namespace burin {
namespace {

static_assert(std::endian::native == std::endian::little, "binary STL is copied as it is");

constexpr std::size_t kStlTitleBytes = 80;
constexpr std::size_t kStlHeaderBytes = 84;
constexpr std::size_t kStlRecordBytes = 50;

std::size_t announcedTriangles(std::string_view bytes) {
    std::uint32_t count = 0;
    std::memcpy(&count, &bytes[kStlTitleBytes], sizeof count);
    return count;
}

std::size_t trustedTriangleCount(std::string_view bytes, MeshBuilder& builder) {
    if (bytes.size() < kStlHeaderBytes) builder.fail("the file is cut off inside the header of a binary STL");
    const std::size_t announced = announcedTriangles(bytes);
    const std::size_t held = (bytes.size() - kStlHeaderBytes) / kStlRecordBytes;
    if (announced > held)
        builder.fail(fmt::format(
            "the header announces {} triangles, but the file holds {}: it is cut off or not an STL", announced, held));
    const std::string_view extra = bytes.substr(kStlHeaderBytes + announced * kStlRecordBytes);
    if (extra.find_first_not_of(std::string_view("\0\x1A\r\n ", 5)) == std::string_view::npos) return announced;
    if (announced == 0 && extra.size() % kStlRecordBytes == 0) {  // Writers that stream leave the count open.
        builder.warn(fmt::format("The header announces no triangles; the {} in the file were read.", held));
        return held;
    }
    if (held > announced)
        builder.fail(
            fmt::format("the header announces {} triangles, but {} more bytes follow them: the file is damaged",
                        announced, extra.size()));
    builder.warn(fmt::format("Bytes after the last triangle, ignored: {}.", extra.size()));
    return announced;
}

void parseBinaryStl(std::string_view bytes, MeshBuilder& builder) {
    const std::size_t count = trustedTriangleCount(bytes, builder);
    builder.reserve(3 * count, count);
    for (std::uint32_t i = 0; i < count; ++i) {
        std::array<float, 12> values{};
        std::memcpy(values.data(), &bytes[kStlHeaderBytes + i * kStlRecordBytes], sizeof values);
        for (int k = 3; k < 12; k += 3) builder.addVertex({values[k], values[k + 1], values[k + 2]});
        builder.addFace(std::array{3 * i, 3 * i + 1, 3 * i + 2});
        builder.progress(double(i) / double(count));
    }
}

/// Skips a solid's name. It ends with the line, unless the whole file is written on one.
void skipSolidName(TextReader& reader) {
    const auto follows = [&](std::string_view phrase) {
        return isKeyword(reader.rest().substr(0, phrase.size()), phrase);
    };
    while (!reader.rest().empty() && !follows("facet normal ")) reader.word();
}

/// Reads from after "facet" through "endfacet".
void parseFacet(TextReader& reader, MeshBuilder& builder, std::vector<std::uint32_t>& corners) {
    std::string_view word = reader.wordOnAnyLine();
    for (int skipped = 0; !isKeyword(word, "vertex"); word = reader.wordOnAnyLine())  // normal x y z outer loop
        if (word.empty() || ++skipped > 6) reader.failExpecting("\"vertex\"", word);
    corners.clear();
    for (; isKeyword(word, "vertex"); word = reader.wordOnAnyLine()) {
        corners.push_back(std::uint32_t(builder.vertexCount()));
        builder.addVertex(readPosition(reader));
    }
    if (corners.size() < 3) reader.failExpecting("a third \"vertex\"", word);
    for (const std::string_view closed : {"loop", "facet"}) {
        const bool ends = isKeyword(word.substr(0, 3), "end");
        if (!ends || !isKeyword(word.size() == 3 ? reader.word() : word.substr(3), closed))
            reader.failExpecting(fmt::format("\"end{}\"", closed), word);
        if (closed == "loop") word = reader.wordOnAnyLine();
    }
    builder.addFace(corners);
}

void parseAsciiStl(std::string_view text, MeshBuilder& builder) {
    TextReader reader(text, builder.fileName());
    std::vector<std::uint32_t> corners;
    bool inSolid = false;
    bool anySolid = false;
    for (std::string_view word = reader.wordOnAnyLine(); !word.empty(); word = reader.wordOnAnyLine()) {
        if (isKeyword(word, "facet")) {
            parseFacet(reader, builder, corners);
            inSolid = anySolid = true;
        } else if (isKeyword(word.substr(0, 5), "solid")) {
            skipSolidName(reader);
            inSolid = anySolid = true;
        } else if (isKeyword(word.substr(0, 8), "endsolid") ||
                   (isKeyword(word, "end") && isKeyword(reader.word(), "solid"))) {
            skipSolidName(reader);
            inSolid = false;
        } else if (isKeyword(word, "vertex") || (inSolid && !word.starts_with('#') && !isKeyword(word, "color"))) {
            reader.failExpecting(R"("facet" or "endsolid")", word);
        } else {
            reader.skipRest();  // A title, a comment or a colour.
        }
        builder.progress(reader.shareRead());
    }
    if (inSolid) reader.failExpecting("\"endsolid\"", {});
    if (!anySolid) builder.fail(R"(not an STL file: it is text without "solid" or "facet")");
}

}  // namespace

void parseStl(std::string bytes, MeshBuilder& builder) {
    // Many binary files begin with "solid" too, so the size and the bytes decide.
    const bool sizeFits = bytes.size() >= kStlHeaderBytes &&
                          bytes.size() == kStlHeaderBytes + announcedTriangles(bytes) * kStlRecordBytes;
    if (sizeFits || !looksLikeText(bytes))
        parseBinaryStl(bytes, builder);
    else
        parseAsciiStl(decodeText(std::move(bytes)), builder);
}

void writeStl(const TriangleMesh& mesh, const std::filesystem::path& path, const Context& context) {
    const auto count = std::uint32_t(mesh.triangles.size());
    std::string bytes = "Binary STL from Burin, in mm";
    bytes.resize(kStlTitleBytes, ' ');
    bytes.resize(kStlHeaderBytes + count * kStlRecordBytes, '\0');
    std::memcpy(&bytes[kStlTitleBytes], &count, sizeof count);
    for (std::size_t i = 0; i < count; ++i) {
        if (i % 65536 == 0) context.report(double(i) / count / 2);  // The disk takes the other half.
        const auto [a, b, c] = mesh.corners(i);
        std::size_t at = kStlHeaderBytes + i * kStlRecordBytes;
        for (const Vec3& vector : {doubleAreaOf({a, b, c}).normalized(), a, b, c}) {
            const std::array values = {float(vector.x()), float(vector.y()), float(vector.z())};
            std::memcpy(&bytes[at], values.data(), sizeof values);
            at += sizeof values;
        }
    }
    const FileToWrite file{path, bytes};
    writeFilesAtomically({&file, 1}, context);
}

}  // namespace burin
