// Geomview's OFF as text. Colours, normals and texture coordinates follow on each line, and are skipped.
#include <fmt/format.h>

#include <algorithm>

#include "core/io/mesh/mesh_formats.h"

namespace burin {
namespace {

/// Reads past the keyword, which is optional, and any title. Gives the first count's word.
std::string_view skipOffHeading(TextReader& reader) {
    while (reader.nextLine()) {
        const std::string_view word = reader.word();
        if (word.find_first_not_of("0123456789") == std::string_view::npos) return word;
        const std::string_view keyword = word.substr(std::min(word.find_first_not_of("STCNstc"), word.size()));
        if (isKeyword(keyword, "4off") || isKeyword(keyword, "noff") || isKeyword(keyword, "4noff"))
            reader.fail("only three-dimensional OFF can be read");
        if (!isKeyword(keyword.substr(0, 3), "off")) continue;
        if (isKeyword(reader.rest(), "binary")) reader.fail("binary OFF cannot be read; save it as text");
        // Some writers leave out the line end after the keyword.
        return keyword.size() > 3 ? keyword.substr(3) : reader.wordOnAnyLine();
    }
    reader.fail("not an OFF mesh: no line gives the counts of vertices and faces");
}

}  // namespace

void parseOff(std::string bytes, MeshBuilder& builder) {
    const std::string text = decodeText(std::move(bytes));
    TextReader reader(text, builder.fileName(), '#');
    const std::int64_t vertices = reader.integer(skipOffHeading(reader), "the number of vertices");
    const std::int64_t faces = reader.integer(reader.word(), "the number of faces");
    const auto room = std::int64_t(reader.bytesLeft() / 6);
    if (vertices < 0 || faces < 0 || vertices > room || faces > room)
        reader.fail(
            fmt::format("the file cannot hold {} vertices and {} faces: it is cut off or damaged", vertices, faces));
    builder.reserve(vertices, faces);

    for (std::int64_t i = 0; i < vertices; ++i) {
        reader.nextLine();
        builder.addVertex(readPosition(reader));
        builder.progress(reader.shareRead());
    }
    std::vector<std::uint32_t> corners;
    for (std::int64_t i = 0; i < faces; ++i) {
        reader.nextLine();
        const std::int64_t count = reader.integer(reader.word(), "a face's number of corners");
        if (count < 3) reader.fail(fmt::format("a face has {} corners", count));
        corners.clear();
        for (std::int64_t k = 0; k < count; ++k) {
            const std::int64_t index = reader.integer(reader.word(), "a vertex number");
            if (index < 0 || index >= vertices)
                reader.fail(fmt::format("a face uses vertex {}, but the file has {}", index, vertices));
            corners.push_back(std::uint32_t(index));
        }
        builder.addFace(corners);
        builder.progress(reader.shareRead());
    }
    if (reader.nextLine()) reader.fail(fmt::format("more data follows the {} faces that the file announces", faces));
}

}  // namespace burin
