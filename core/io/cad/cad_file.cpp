// STEP and IGES. Open CASCADE reads them in a process of its own, burin-cad: so it can be stopped at any moment, cannot
// take a job down with it, prints nothing here, and costs other files no time to load.
#include <fmt/format.h>
#include <tbb/global_control.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/cad/cad_protocol.h"
#include "core/io/cad/helper_process.h"
#include "core/io/cad/step_entities.h"
#include "core/io/mesh/mesh_formats.h"

namespace burin {
namespace {

constexpr std::size_t kIgesColumns = 80;
constexpr std::size_t kIgesSectionColumn = 72;

class CadReceiver {
public:
    CadReceiver(HelperProcess& helper, MeshBuilder& builder) : helper_(helper), builder_(builder) {}

    /// Takes one message. False after the last.
    bool receive() {
        const auto heading = value<cad::Heading>();
        switch (heading.message) {
            case cad::Message::Progress:
                builder_.context().report(value<double>());
                return true;
            case cad::Message::Warning:
                builder_.warn(text(heading));
                return true;
            case cad::Message::Body:
                builder_.beginBody(text(heading));
                return true;
            case cad::Message::BodyWarning:
                builder_.warnOfBody(text(heading));
                return true;
            case cad::Message::Face:
                receiveFace();
                return true;
            case cad::Message::Failure:
                builder_.fail(text(heading));
            default:
                return false;
        }
    }

private:
    template <class Item>
    void fill(std::span<Item> items) {
        if (helper_.read(std::as_writable_bytes(items), builder_.context())) return;
        builder_.fail(
            fmt::format("Open CASCADE stopped while reading it ({}); the file may be damaged", helper_.ending()));
    }

    template <class Item>
    Item value() {
        Item item{};
        fill(std::span<Item>(&item, 1));
        return item;
    }

    std::string text(const cad::Heading& heading) {
        std::string bytes(heading.size, ' ');
        fill(std::span<char>(bytes));
        return decodeText(std::move(bytes));
    }

    void receiveFace() {
        const auto heading = value<cad::FaceHeading>();
        std::vector<std::array<double, 3>> vertices(heading.vertices);
        std::vector<TriangleMesh::Triangle> triangles(heading.triangles);
        fill(std::span<std::array<double, 3>>(vertices));
        fill(std::span<TriangleMesh::Triangle>(triangles));
        const auto first = std::uint32_t(builder_.vertexCount());
        for (const std::array<double, 3>& vertex : vertices) builder_.addVertex(Vec3(vertex.data()));
        for (const auto& [a, b, c] : triangles) builder_.addFace(std::array{first + a, first + b, first + c});
        builder_.endCadFace(heading.face, heading.deviation);
    }

    HelperProcess& helper_;
    MeshBuilder& builder_;
};

void meshInHelper(const char* format, std::string text, MeshBuilder& builder) {
    const std::size_t threads = tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
    std::optional<HelperProcess> helper;
    try {
        helper.emplace(
            "burin-cad",
            std::vector<std::string>{format, fmt::format("{}", builder.options().deviation), std::to_string(threads)},
            std::exchange(text, {}));
    } catch (const InputError& error) {
        builder.fail(error.what());
    }
    builder.stateUnit();
    for (CadReceiver receiver(*helper, builder); receiver.receive();) {
    }
}

/// Whether an exponent that begins `text` is more than a double takes.
bool overflows(std::string_view text) {
    return parseNumber(text.substr(0, text.find_first_not_of("+0123456789"))).value_or(0) > 308;
}

/// Whether a line of IGES parameters has what printing leaves of a number that is not finite.
bool holdsNonNumber(std::string_view line) {
    constexpr std::size_t kParameterColumns = 64;
    return std::ranges::any_of(split(line.substr(0, std::min(line.find(';'), kParameterColumns)), ','),
                               [](std::string_view word) {
                                   word = trim(word);
                                   if (word.starts_with('-')) word.remove_prefix(1);
                                   const std::size_t exponent = word.find_first_not_of(".0123456789");
                                   return isKeyword(word, "nan") || isKeyword(word, "inf") || word.starts_with("1.#") ||
                                          (exponent < word.size() && (word[exponent] == 'E' || word[exponent] == 'D') &&
                                           exponent > 0 && overflows(word.substr(exponent + 1)));
                               });
}

/// One byte a character again, where decoding has made a line too long for its columns.
std::string inColumns(std::string_view line) {
    std::string narrow(line);
    if (narrow.size() > kIgesColumns) {
        std::erase_if(narrow, [](char c) { return std::uint8_t(c) >> 6 == 2; });
        std::ranges::replace_if(narrow, [](char c) { return std::uint8_t(c) > 127; }, '?');
    }
    return narrow;
}

}  // namespace

std::string cleanStepText(std::string bytes, const std::string& fileName) {
    std::string text = decodeText(std::move(bytes));
    const std::size_t start = lowerCase(std::string_view(text).substr(0, 65536)).find("iso-10303-21");
    if (start == std::string::npos)
        throw InputError(fileName + ": not a STEP file: it does not begin with ISO-10303-21");
    const std::string tail =
        lowerCase(std::string_view(text).substr(text.size() - std::min<std::size_t>(text.size(), 65536)));
    const std::size_t end = tail.rfind("end-iso-10303-21");
    if (end == std::string::npos)
        throw InputError(fmt::format("{}: line {}: the file is cut off: END-ISO-10303-21 is missing", fileName,
                                     std::ranges::count(text, '\n') + 1));
    text.replace(text.size() - tail.size() + end, std::string::npos, "END-ISO-10303-21;\n");
    // A title goes, but its lines stay, so that messages count as the user does.
    text.replace(0, start, std::string(std::size_t(std::count(text.data(), text.data() + start, '\n')), '\n'));
    bool quoted = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '\'') quoted = !quoted;
        if (quoted) continue;
        if (text[at] == '/' && text[at + 1] == '*') at = std::min(text.find("*/", at + 2), text.size() - 1);
        if (text[at] >= 'a' && text[at] <= 'z') text[at] = char(text[at] - 32);
        if (text[at] == 'E' && overflows(std::string_view(text).substr(at + 1, 12)) && at > 0 &&
            std::string_view(".0123456789").find(text[at - 1]) != std::string_view::npos)
            throw InputError(fmt::format("{}: line {}: a number is not finite", fileName,
                                         std::count(text.data(), text.data() + at, '\n') + 1));
    }
    return text;
}

std::string cleanIgesText(std::string bytes, const std::string& fileName) {
    const std::string text = decodeText(std::move(bytes));
    std::vector<std::string_view> lines = split(text, '\n');
    if (trim(text).find('\n') == std::string_view::npos) {  // Records without line ends, as from a tape.
        lines.clear();
        for (std::size_t at = 0; at < text.size(); at += kIgesColumns)
            lines.push_back(std::string_view(text).substr(at, kIgesColumns));
    }
    std::string clean;
    for (std::size_t i = 0; i < lines.size(); ++i) {
        if (trim(lines[i]).empty()) continue;
        std::string line = inColumns(lines[i].substr(0, lines[i].find_last_not_of(" \t") + 1));
        const char section = line.size() == kIgesColumns ? line[kIgesSectionColumn] : ' ';
        if (clean.empty() && section != 'S' && section != 'G') continue;
        if (std::string_view("SGDPT").find(section) == std::string_view::npos)
            throw InputError(fmt::format("{}: line {}: {}", fileName, i + 1,
                                         i + 1 == lines.size()
                                             ? "the file is cut off"
                                             : "expected 80 columns, with S, G, D, P or T in the 73rd"));
        if (section == 'P' && holdsNonNumber(line))
            throw InputError(fmt::format("{}: line {}: a number is not finite", fileName, i + 1));
        clean += line + '\n';
        if (section == 'T') return clean;
    }
    if (clean.empty()) throw InputError(fileName + ": not an IGES file: no line has 80 columns with S in the 73rd");
    throw InputError(fmt::format("{}: line {}: the file is cut off: its T line is missing", fileName, lines.size()));
}

void parseStep(std::string bytes, MeshBuilder& builder) {
    std::string text = cleanStepText(std::move(bytes), builder.fileName());
    try {
        if (const std::optional<LengthUnit> unit = builder.options().stepUnit) text = withStepUnit(text, *unit);
        if (readTessellatedStep(text, builder)) return;
    } catch (const InputError& error) {
        if (std::string_view(error.what()).starts_with(builder.fileName())) throw;
        builder.fail(error.what());
    }
    meshInHelper("step", text, builder);
}

void parseIges(std::string bytes, MeshBuilder& builder) {
    meshInHelper("iges", cleanIgesText(std::move(bytes), builder.fileName()), builder);
}

}  // namespace burin
