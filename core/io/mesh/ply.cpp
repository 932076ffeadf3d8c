// Stanford PLY: text and both byte orders, with faces or triangle strips.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/io/mesh/mesh_formats.h"

namespace burin {
namespace {

struct PlyType {
    enum class Kind { Signed, Unsigned, Real };
    std::string_view name, otherName;
    Kind kind = Kind::Signed;
    std::size_t bytes = 0;
};

struct PlyProperty {
    enum class Role { X, Y, Z, Corners, None };
    PlyType type;
    std::optional<PlyType> countType;  ///< Set for a list.
    Role role = Role::None;
};

struct PlyElement {
    enum class Role { Vertex, Face, Strips, None };
    std::string name;
    Role role = Role::None;
    std::size_t count = 0;
    std::vector<PlyProperty> properties;
};

struct PlyHeader {
    std::optional<std::endian> byteOrder;  ///< Unset for text.
    std::vector<PlyElement> elements;
};

PlyType plyType(std::string_view word, const TextReader& reader) {
    using enum PlyType::Kind;
    static constexpr std::array<PlyType, 10> kTypes = {{{"char", "int8", Signed, 1},
                                                        {"uchar", "uint8", Unsigned, 1},
                                                        {"short", "int16", Signed, 2},
                                                        {"ushort", "uint16", Unsigned, 2},
                                                        {"int", "int32", Signed, 4},
                                                        {"uint", "uint32", Unsigned, 4},
                                                        {"int64", "int64", Signed, 8},
                                                        {"uint64", "uint64", Unsigned, 8},
                                                        {"float", "float32", Real, 4},
                                                        {"double", "float64", Real, 8}}};
    for (const PlyType& type : kTypes)
        if (isKeyword(word, type.name) || isKeyword(word, type.otherName)) return type;
    reader.failExpecting("a type such as float or int", word);
}

PlyElement readPlyElement(TextReader& reader) {
    PlyElement element{.name = excerpt(reader.rest().substr(0, reader.rest().find_first_of(" \t")))};
    const std::string_view name = reader.word();
    if (isKeyword(name, "vertex")) element.role = PlyElement::Role::Vertex;
    if (isKeyword(name, "face")) element.role = PlyElement::Role::Face;
    if (isKeyword(name, "tristrips")) element.role = PlyElement::Role::Strips;
    const std::int64_t count = reader.integer(reader.word(), "the element's count");
    if (count < 0) reader.fail("the element's count is negative");
    element.count = count;
    return element;
}

PlyProperty readPlyProperty(TextReader& reader, PlyElement::Role owner) {
    PlyProperty property;
    std::string_view word = reader.word();
    if (isKeyword(word, "list")) {
        property.countType = plyType(reader.word(), reader);
        word = reader.word();
    }
    property.type = plyType(word, reader);
    const std::string_view name = reader.word();
    if (owner == PlyElement::Role::Vertex) {
        for (int axis = 0; axis < 3; ++axis)
            if (!property.countType && isKeyword(name, std::string_view("xyz").substr(axis, 1)))
                property.role = PlyProperty::Role(axis);
    } else if (owner != PlyElement::Role::None && property.countType &&
               (isKeyword(name, "vertex_indices") || isKeyword(name, "vertex_index"))) {
        property.role = PlyProperty::Role::Corners;
    }
    return property;
}

PlyHeader readPlyHeader(TextReader& reader) {
    do {
        if (!reader.nextLine()) reader.fail("not a PLY mesh: no line says \"ply\"");
    } while (!isKeyword(reader.rest(), "ply"));
    PlyHeader header;
    while (reader.nextLine()) {
        const std::string_view word = reader.word();
        if (isKeyword(word, "end_header")) return header;
        if (isKeyword(word, "format")) {
            const std::string_view format = reader.word();
            if (isKeyword(format, "binary_little_endian"))
                header.byteOrder = std::endian::little;
            else if (isKeyword(format, "binary_big_endian"))
                header.byteOrder = std::endian::big;
            else if (!isKeyword(format, "ascii"))
                reader.failExpecting("ascii, binary_little_endian or binary_big_endian", format);
        } else if (isKeyword(word, "element")) {
            header.elements.push_back(readPlyElement(reader));
        } else if (isKeyword(word, "property")) {
            if (header.elements.empty()) reader.fail("a property comes before any element");
            header.elements.back().properties.push_back(readPlyProperty(reader, header.elements.back().role));
        }
    }
    reader.failExpecting("\"end_header\"", {});
}

/// The values after the header, from text or from bytes.
class PlyBody {
public:
    PlyBody(TextReader& reader, std::string_view bytes, std::size_t start, std::optional<std::endian> byteOrder,
            MeshBuilder& builder)
        : reader_(reader), bytes_(bytes), at_(start), byteOrder_(byteOrder), builder_(builder) {}

    void read(const std::vector<PlyElement>& elements) {
        std::size_t faces = 0;
        for (const PlyElement& element : elements) {
            check(element);
            if (element.role == PlyElement::Role::Vertex) vertices_ += element.count;
            if (element.role == PlyElement::Role::Face) faces += element.count;
        }
        builder_.reserve(vertices_, faces);
        for (const PlyElement& element : elements)
            for (std::size_t i = 0; i < element.count && !element.properties.empty(); ++i) readRecord(element);
        const bool more = byteOrder_
                              ? bytes_.find_first_not_of(std::string_view("\0\r\n ", 4), at_) != std::string::npos
                              : !reader_.wordOnAnyLine().empty();
        if (more) fail("more data follows than the header announces");
    }

private:
    std::size_t bytesLeft() const { return byteOrder_ ? bytes_.size() - at_ : reader_.bytesLeft(); }

    [[noreturn]] void fail(std::string_view cause) const {
        if (!byteOrder_) reader_.fail(cause);
        builder_.fail(fmt::format("byte {}: {}", at_, cause));
    }

    void check(const PlyElement& element) const {
        if (element.count > bytesLeft() / std::max<std::size_t>(1, element.properties.size()))
            fail(fmt::format("the file cannot hold {} of the element {}: it is cut off or damaged", element.count,
                             element.name));
        if (element.count == 0 || element.role == PlyElement::Role::None) return;
        const auto has = [&](PlyProperty::Role role) {
            return std::ranges::count(element.properties, role, &PlyProperty::role) == 1;
        };
        using enum PlyProperty::Role;
        if (element.role == PlyElement::Role::Vertex && !(has(X) && has(Y) && has(Z)))
            fail("the header must give vertices one x, y and z");
        if (element.role != PlyElement::Role::Vertex && !has(Corners))
            fail("the header must give faces one list vertex_indices");
    }

    double value(const PlyType& type) {
        if (!byteOrder_) return reader_.number(reader_.wordOnAnyLine(), "a number");
        if (bytesLeft() < type.bytes) fail("the file is cut off");
        std::uint64_t bits = 0;
        for (std::size_t i = 0; i < type.bytes; ++i)
            bits = bits << 8 | std::uint8_t(bytes_[at_ + (byteOrder_ == std::endian::big ? i : type.bytes - 1 - i)]);
        at_ += type.bytes;
        if (type.kind == PlyType::Kind::Unsigned) return double(bits);
        if (type.kind == PlyType::Kind::Real)
            return type.bytes == 4 ? std::bit_cast<float>(std::uint32_t(bits)) : std::bit_cast<double>(bits);
        const std::size_t unused = 64 - 8 * type.bytes;
        return double(std::int64_t(bits << unused) >> unused);
    }

    void skip(const PlyType& type) {
        if (byteOrder_)
            value(type);
        else if (reader_.wordOnAnyLine().empty())  // Normals may be "nan".
            reader_.failExpecting("a number", {});
    }

    void readRecord(const PlyElement& element) {
        Vec3 position = Vec3::Zero();
        for (const PlyProperty& property : element.properties) {
            if (property.countType)
                readList(property, element.role);
            else if (property.role == PlyProperty::Role::None)
                skip(property.type);
            else
                position[int(property.role)] = value(property.type);
        }
        if (element.role == PlyElement::Role::Vertex) builder_.addVertex(position);
        builder_.progress(1 - double(bytesLeft()) / double(bytes_.size()));
    }

    void readList(const PlyProperty& property, PlyElement::Role owner) {
        const double length = value(*property.countType);
        if (!(length >= 0) || length != std::floor(length)) fail(fmt::format("a list cannot be {} long", length));
        if (length > double(bytesLeft())) fail("the file is cut off");
        corners_.clear();
        for (std::size_t i = 0; i < std::size_t(length); ++i) {
            if (property.role != PlyProperty::Role::Corners) {
                skip(property.type);
                continue;
            }
            const double index = value(property.type);
            if (owner == PlyElement::Role::Strips && index == -1) {
                addStrip();
                continue;
            }
            if (!(index >= 0 && index < double(vertices_)) || index != std::floor(index))
                fail(fmt::format("a face uses vertex {}, but the file has {}", index, vertices_));
            corners_.push_back(std::uint32_t(index));
        }
        if (property.role != PlyProperty::Role::Corners) return;
        if (owner == PlyElement::Role::Strips) return addStrip();
        if (corners_.size() < 3) fail(fmt::format("a face has {} corners", corners_.size()));
        builder_.addFace(corners_);
    }

    void addStrip() {
        for (std::size_t i = 2; i < corners_.size(); ++i)
            builder_.addFace(std::array{corners_[i - 2 + i % 2], corners_[i - 1 - i % 2], corners_[i]});
        corners_.clear();
    }

    TextReader& reader_;
    std::string_view bytes_;
    std::size_t at_;
    std::optional<std::endian> byteOrder_;
    MeshBuilder& builder_;
    std::size_t vertices_ = 0;
    std::vector<std::uint32_t> corners_;
};

/// Where the data begins; nothing when the header has no end in these bytes, as in UTF-16.
std::optional<std::size_t> plyBodyStart(std::string_view bytes) {
    constexpr std::string_view kEnd = "end_header";
    for (std::size_t at = bytes.find(kEnd, 1); at != std::string_view::npos; at = bytes.find(kEnd, at + 1)) {
        const char lineEnd = bytes[at - 1];
        if (lineEnd != '\n' && lineEnd != '\r') continue;
        // Exactly one line end: the data's first byte may look like another.
        const std::size_t last = bytes.find(lineEnd, at);
        return last == std::string_view::npos ? bytes.size() : last + 1;
    }
    return std::nullopt;
}

}  // namespace

void parsePly(std::string bytes, MeshBuilder& builder) {
    if (const std::optional<std::size_t> start = plyBodyStart(bytes)) {
        const std::string head = decodeText(bytes.substr(0, *start));
        TextReader reader(head, builder.fileName());
        if (const PlyHeader header = readPlyHeader(reader); header.byteOrder)
            return PlyBody(reader, bytes, *start, header.byteOrder, builder).read(header.elements);
    }
    const std::string text = decodeText(std::move(bytes));
    TextReader reader(text, builder.fileName());
    const PlyHeader header = readPlyHeader(reader);
    if (header.byteOrder) reader.fail("the header says binary, but the file was saved as text");
    PlyBody(reader, text, 0, std::nullopt, builder).read(header.elements);
}

}  // namespace burin
