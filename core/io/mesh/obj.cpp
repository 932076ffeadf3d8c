// Wavefront OBJ: vertices and faces of all objects and groups.
#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/io/mesh/mesh_formats.h"

namespace burin {
namespace {

bool carriesNoShape(std::string_view statement) {
    static constexpr std::array kStatements = {"vn", "vt", "vp",  "vc",     "g",      "o",      "s",     "mg",
                                               "l",  "p",  "lod", "usemtl", "mtllib", "usemap", "maplib"};
    return std::ranges::any_of(kStatements, [&](const char* known) { return isKeyword(statement, known); });
}

/// The statement's next word; a backslash carries it over to the next line.
std::string_view continuedWord(TextReader& reader) {
    std::string_view word = reader.word();
    while (word == "\\") word = reader.wordOnAnyLine();
    if (word.ends_with('\\') && reader.rest().empty()) {
        word.remove_suffix(1);
        reader.nextLine();
    }
    return word;
}

class ObjParser {
public:
    ObjParser(std::string_view text, MeshBuilder& builder)
        : reader_(text, builder.fileName(), '#'), builder_(builder) {}

    void parse() {
        while (reader_.nextLine()) {
            const std::string_view statement = reader_.word();
            if (isKeyword(statement, "v"))
                readVertex();
            else if (isKeyword(statement, "f") || isKeyword(statement, "fo"))
                readFace();
            else if (isKeyword(statement, "surf"))
                reader_.fail("free-form surfaces cannot be read; export the part as a polygon mesh");
            else if (!carriesNoShape(statement) && builder_.vertexCount() > 0 && unknownLines_++ == 0)
                firstUnknownLine_ = reader_.lineNumber();
            builder_.progress(reader_.shareRead());
        }
        if (highest_ > std::int64_t(builder_.vertexCount()))
            builder_.fail(fmt::format("line {}: a face uses vertex {}, but the file has {}", lineOfHighest_, highest_,
                                      builder_.vertexCount()));
        if (unknownLines_ > 0)
            builder_.warn(fmt::format("Lines that were not understood, and skipped: {}, from line {}.", unknownLines_,
                                      firstUnknownLine_));
        // The format has no counts and no end mark, so this is the only trace that a cut leaves.
        if (highest_ < std::int64_t(builder_.vertexCount()))
            builder_.warn(fmt::format("No face uses the vertices after number {}: the file may be cut off.", highest_));
    }

private:
    void readVertex() {
        Vec3 position;
        for (double& coordinate : position) coordinate = reader_.number(continuedWord(reader_), "a coordinate");
        builder_.addVertex(position);
    }

    void readFace() {
        corners_.clear();
        for (std::string_view word = continuedWord(reader_); !word.empty(); word = continuedWord(reader_)) {
            const std::size_t slash = word.find('/');
            const std::int64_t given = reader_.integer(slash == 0 ? word : word.substr(0, slash), "a vertex number");
            const std::int64_t number = given < 0 ? given + std::int64_t(builder_.vertexCount()) + 1 : given;
            if (number < 1) reader_.fail(fmt::format("a face uses vertex {}, which does not exist", given));
            if (number > highest_) {
                highest_ = number;
                lineOfHighest_ = reader_.lineNumber();
            }
            corners_.push_back(std::uint32_t(number - 1));
        }
        if (corners_.size() < 3) reader_.failExpecting("a face's third corner", {});
        builder_.addFace(corners_);
    }

    TextReader reader_;
    MeshBuilder& builder_;
    std::vector<std::uint32_t> corners_;
    std::int64_t highest_ = 0;
    std::size_t lineOfHighest_ = 0;
    std::size_t unknownLines_ = 0;
    std::size_t firstUnknownLine_ = 0;
};

}  // namespace

void parseObj(std::string bytes, MeshBuilder& builder) {
    if (!looksLikeText(bytes)) builder.fail("not an OBJ mesh: the file is not text");
    const std::string text = decodeText(std::move(bytes));
    ObjParser(text, builder).parse();
}

}  // namespace burin
