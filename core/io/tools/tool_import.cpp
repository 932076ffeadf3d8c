#include "core/io/tools/tool_import.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/base/file.h"
#include "core/base/number.h"
#include "core/io/json_text.h"
#include "core/io/tools/tool_file.h"
#include "core/io/tools/tool_formats.h"
#include "core/io/zip.h"

namespace burin {
namespace {

constexpr std::size_t kMostToolFileBytes = 200'000'000;

/// Settles the lengths that other programs let contradict each other. A tool is never made slimmer for it.
void reconcileLengths(Tool& tool, std::vector<std::string>& notes) {
    if (tool.stickout > 0 && tool.fluteLength > tool.stickout) {
        tool.fluteLength = tool.stickout;
        notes.emplace_back("its flutes reach into the holder, and are shortened to the stick-out");
    }
    if (tool.holderDiameter > 0 && tool.stickout == 0) {
        tool.holderDiameter = 0;
        notes.emplace_back("it has no stick-out, so its holder is not checked");
    }
    if (std::abs(tool.shankDiameter - tool.diameter) < 1e-6) tool.shankDiameter = 0;
}

ImportedTool readTableLine(TextReader& reader, const ToolTableFacts& facts) {
    const std::string_view line = reader.rest();
    const std::size_t remark = std::min(line.find(';'), line.size());
    std::map<char, double> values;
    for (std::string_view words = trim(line.substr(0, remark)); !words.empty();) {
        const char letter = lowerCase(words.substr(0, 1))[0];
        if (std::string_view("tpxyzabcuvwdijq").find(letter) == std::string_view::npos || values.contains(letter))
            reader.failExpecting("a word such as T1, P1, Z0.5 or D6, each once", words);
        words = trim(words.substr(1));
        const std::size_t end = std::min(words.find_first_not_of("+-.,0123456789"), words.size());
        values[letter] = reader.number(words.substr(0, end > 0 ? end : words.find(' ')), "a number");
        words = trim(words.substr(end));
    }
    if (!values.contains('t')) reader.fail("the line has no T number");
    std::string name = "T" + formatNumber(values['t']);
    if (remark < line.size()) name += " " + std::string(line.substr(remark + 1));
    return importedTool(name, values['t'], [&](LibraryTool& made, std::vector<std::string>&) {
        if (values['q'] != 0) throw InputError("it is a lathe tool");
        if (values['d'] <= 0) throw InputError("it has no diameter");
        if (!facts.shape || !facts.unit)
            throw InputError(fmt::format("the table does not give its {}", facts.shape  ? "unit"
                                                                           : facts.unit ? "shape"
                                                                                        : "shape or unit"));
        made.tool = {.shape = *facts.shape, .diameter = values['d'] * millimetresPer(*facts.unit)};
    });
}

std::vector<ImportedTool> readToolTable(std::string bytes, const std::string& fileName, const ToolTableFacts& facts) {
    const std::string text = decodeText(std::move(bytes));
    TextReader reader(text, fileName);
    std::vector<ImportedTool> tools;
    std::optional<std::string> damage;  // The first.
    std::size_t damaged = 0;
    while (reader.nextLine()) {
        const std::string_view line = reader.rest();
        const bool beginsWithWord = line.size() > 1 &&
                                    std::string_view("TtPp").find(line[0]) != std::string_view::npos &&
                                    trim(line.substr(1)).find_first_of("0123456789") == 0;
        if (line[0] == ';' || line[0] == '#' || (tools.empty() && !beginsWithWord)) continue;  // Remarks, and a title.
        if (tools.size() == kMostLibraryTools)
            reader.fail(fmt::format("over the limit of {} tools", kMostLibraryTools));
        try {
            tools.push_back(readTableLine(reader, facts));
        } catch (const InputError& error) {
            if (!damage) damage = error.what();
            ++damaged;
            tools.push_back({fmt::format("Line {}", reader.lineNumber()), 0, std::nullopt, error.what()});
        }
    }
    if (damage && 2 * damaged > tools.size()) throw InputError(*damage);  // It is then hardly a tool table.
    return tools;
}

std::string jsonInZip(std::string_view bytes) {
    ZipArchive archive(bytes, kMostToolFileBytes);
    if (std::optional<std::string> usual = archive.read("tools.json")) return std::move(*usual);
    for (const std::string& name : archive.names())
        if (extensionOf(name) == ".json") return archive.read(name).value_or("");
    throw InputError("the archive holds no tools.json");
}

std::vector<ImportedTool> readJsonTools(const nlohmann::json& root, const std::filesystem::path& path) {
    for (const char* const list : {"data", "tools"})
        if (memberOf(root, list).size() > kMostLibraryTools)
            throw InputError(fmt::format("over the limit of {} tools", kMostLibraryTools));
    if (memberOf(root, "format").is_string()) {
        std::vector<ImportedTool> tools;
        for (const LibraryTool& tool : readOwnTools(root)) tools.push_back({tool.name, tool.number, tool, ""});
        return tools;
    }
    if (memberOf(root, "data").is_array()) return readFusionLibrary(root);
    if (memberOf(root, "tools").is_array()) return readFreeCadLibrary(root, path);
    if (memberOf(root, "parameter").is_object()) return {readFreeCadBit(root, 0)};
    throw InputError("not a tool library of FreeCAD, Fusion or Burin");
}

}  // namespace

ImportedTool importedTool(const std::string& name, double number,
                          const std::function<void(LibraryTool&, std::vector<std::string>&)>& make) {
    ImportedTool entry{oneLine(name), countFrom(number, 9999)};
    try {
        LibraryTool tool{.name = entry.name, .number = entry.number};
        std::vector<std::string> notes;
        make(tool, notes);
        reconcileLengths(tool.tool, notes);
        entry.tool = tidied(std::move(tool));
        entry.name = entry.tool->name;
        entry.note = fmt::format("{}", fmt::join(notes, "; "));
    } catch (const InputError& error) {
        entry.note = error.what();
    }
    if (entry.name.empty()) entry.name = entry.number > 0 ? fmt::format("T{}", entry.number) : "Unnamed";
    return entry;
}

const nlohmann::json& memberOf(const nlohmann::json& object, std::string_view key) {
    static const nlohmann::json kAbsent;
    if (!object.is_object()) return kAbsent;
    if (const auto exact = object.find(std::string(key)); exact != object.end()) return *exact;
    const std::string wanted = lowerCase(key);
    for (auto member = object.begin(); member != object.end(); ++member)
        if (isKeyword(member.key(), wanted)) return *member;
    return kAbsent;
}

std::string textMember(const nlohmann::json& object, std::string_view key) {
    const nlohmann::json& value = memberOf(object, key);
    return value.is_string() ? std::string(trim(value.get_ref<const std::string&>())) : "";
}

double numberMember(const nlohmann::json& object, std::string_view key) {
    const nlohmann::json& value = memberOf(object, key);
    if (value.is_number()) return value.get<double>();
    const std::string text = textMember(object, key);
    if (value.is_null() || (value.is_string() && text.empty())) return 0;
    if (const std::optional<double> number = parseDecimal(text)) return *number;
    throw InputError(fmt::format("its {} is not a number", key));
}

int countFrom(double number, int most) {
    return number >= 1 && number <= most && number == std::floor(number) ? int(number) : 0;
}

void refuseToolShape(std::string_view shape) {
    throw InputError(shape.empty() ? "it has no shape"
                                   : fmt::format("Burin has no cutter of its shape ({})", oneLine(shape)));
}

void makeTaperedBall(Tool& tool, double tipDiameter, double includedAngle) {
    if (tool.fluteLength <= 0) throw InputError("it has no flute length, so its taper has no end");
    const double half = radians(includedAngle / 2), ball = tipDiameter / 2;
    tool.shape = ToolShape::Taper;
    tool.tipDiameter = tipDiameter;
    tool.angle = includedAngle;
    tool.diameter = 2 * (ball / std::cos(half) + (tool.fluteLength - ball) * std::tan(half));
}

bool isToolTable(const std::filesystem::path& path) { return extensionOf(path) == ".tbl"; }

std::vector<ImportedTool> parseTools(std::string bytes, const std::filesystem::path& path,
                                     const ToolTableFacts& facts) {
    const auto fail = [&](std::string_view cause) { throw InputError(fmt::format("{}: {}", path.string(), cause)); };
    if (bytes.size() > kMostToolFileBytes) fail(fmt::format("over the limit of {} MB", kMostToolFileBytes / 1'000'000));
    const bool unicode = isZip(bytes) || isUnicode(bytes);
    std::vector<ImportedTool> tools;
    if (isToolTable(path)) {
        tools = readToolTable(std::move(bytes), path.string(), facts);
    } else {
        try {
            tools = readJsonTools(parseJson(isZip(bytes) ? jsonInZip(bytes) : std::move(bytes)), path);
        } catch (const InputError& error) {
            fail(error.what());
        }
    }
    if (tools.empty()) fail("it holds no tools");
    for (ImportedTool& entry : tools)
        if (!unicode && std::ranges::any_of(entry.name, [](char c) { return std::uint8_t(c) > 127; }))
            entry.note +=
                std::string(entry.note.empty() ? "" : "; ") + "the file is not UTF-8, so the name may be garbled";
    return tools;
}

std::vector<ImportedTool> importTools(const std::filesystem::path& path, const ToolTableFacts& facts) {
    return parseTools(readFile(path), path, facts);
}

}  // namespace burin
