#include <fmt/format.h>

#include <algorithm>

#include "app/cli/command.h"
#include "core/base/error.h"
#include "core/base/number.h"
#include "core/document/tool_library.h"
#include "core/io/tools/tool_import.h"

namespace burin::cli {
namespace {

nlohmann::ordered_json jsonOfLibraryTool(const LibraryTool& tool) {
    nlohmann::ordered_json json{{"name", tool.name}, {"tool", specOf(tool.tool)}};
    if (tool.fluteCount > 0) json["flute_count"] = tool.fluteCount;
    if (tool.number > 0) json["number"] = tool.number;
    for (const auto& [key, value] :
         {std::pair("feed", tool.feed), {"plunge_feed", tool.plungeFeed}, {"speed", tool.speed}})
        if (value > 0) json[key] = value;
    if (tool.lengthOffset > 0) json["length_offset"] = tool.lengthOffset;
    if (tool.drill) json["drill"] = true;
    return json;
}

std::string lineOfLibraryTool(const LibraryTool& tool) {
    std::string line = fmt::format("{:<20}  {}{}", tool.name, specOf(tool.tool), tool.drill ? "  drill" : "");
    if (tool.number > 0) line += fmt::format("  T{}", tool.number);
    if (tool.feed > 0) line += "  F" + formatNumber(tool.feed);
    if (tool.speed > 0) line += "  S" + formatNumber(tool.speed);
    return line;
}

Report listLibrary() {
    Report report;
    report.json = {{"file", toolLibraryPath().string()}, {"tools", nlohmann::json::array()}};
    for (const LibraryTool& tool : libraryTools()) {
        report.json["tools"].push_back(jsonOfLibraryTool(tool));
        report.text += lineOfLibraryTool(tool) + '\n';
    }
    if (report.text.empty()) report.text = "The tool library is empty.";
    return report;
}

ToolTableFacts toolTableFacts(const Arguments& arguments) {
    ToolTableFacts facts;
    if ((arguments.has("--shape") || arguments.has("--units")) && !isToolTable(arguments.text("WHAT")))
        throw InputError("--shape and --units are for a LinuxCNC table; this file states its own");
    if (arguments.has("--shape")) {
        const std::string& shape = arguments.text("--shape");
        if (shape != "flat" && shape != "ball") throw InputError("--shape must be flat or ball");
        facts.shape = shape == "flat" ? ToolShape::Flat : ToolShape::Ball;
    }
    if (arguments.has("--units")) {
        facts.unit = unitNamed(arguments.text("--units"));
        if (!facts.unit || facts.unit == LengthUnit::Metre) throw InputError("--units must be mm or inch");
    }
    return facts;
}

Report importIntoLibrary(const Arguments& arguments) {
    const std::string& path = arguments.text("WHAT");
    const ToolTableFacts facts = toolTableFacts(arguments);
    std::vector<ImportedTool> entries = importTools(path, facts);
    if (arguments.has("--only")) {
        const std::optional<std::vector<double>> only = parseNumbers(arguments.text("--only"));
        if (!only) throw InputError("--only takes T numbers, such as 1,2,7");
        for (const double number : *only)
            if (std::ranges::none_of(entries, [&](const ImportedTool& entry) { return entry.number == number; }))
                throw InputError(fmt::format("{}: it has no T{}", path, number));
        std::erase_if(entries,
                      [&](const ImportedTool& entry) { return std::ranges::count(*only, double(entry.number)) == 0; });
    }
    std::vector<LibraryTool> library = libraryTools();
    Report report;
    for (const char* const key : {"imported", "already_there", "left_out"}) report.json[key] = nlohmann::json::array();
    for (const ImportedTool& entry : entries) {
        if (!entry.tool) {
            report.json["left_out"].push_back({{"name", entry.name}, {"reason", entry.note}});
            report.text += fmt::format("Left out  {}: {}\n", entry.name, entry.note);
        } else if (addToLibrary(library, *entry.tool)) {
            report.json["imported"].push_back(jsonOfLibraryTool(library.back()));
            if (!entry.note.empty()) report.json["imported"].back()["note"] = entry.note;
            report.text += fmt::format("Imported  {}{}\n", lineOfLibraryTool(library.back()),
                                       entry.note.empty() ? "" : "  (" + entry.note + ")");
        } else {
            report.json["already_there"].push_back(entry.name);
        }
    }
    if (!report.json["imported"].empty()) saveLibraryTools(library);
    report.text += fmt::format("{} imported, {} already there, {} left out", report.json["imported"].size(),
                               report.json["already_there"].size(), report.json["left_out"].size());
    if (isToolTable(path) && !(facts.shape && facts.unit))
        report.messages.emplace_back(
            "A LinuxCNC table gives neither shapes nor its unit. Say them with --shape flat|ball "
            "and --units mm|inch, and choose tools with --only.");
    return report;
}

Report removeFromLibrary(const Arguments& arguments) {
    std::vector<LibraryTool> library = libraryTools();
    const auto found = library.begin() + std::ptrdiff_t(findLibraryTool(library, arguments.text("WHAT")));
    Report report{.text = "Removed  " + lineOfLibraryTool(*found)};
    report.json["removed"] = jsonOfLibraryTool(*found);
    library.erase(found);
    saveLibraryTools(library);
    return report;
}

Report addOneToLibrary(const Arguments& arguments) {
    Parameters entry = toolEntry(1, parseTool(arguments.text("--tool")));
    entry.set("name", arguments.text("WHAT"));
    LibraryTool tool = libraryToolOf(entry);
    tool.number = 0;
    std::vector<LibraryTool> library = libraryTools();
    keepInLibrary(library, tool);
    saveLibraryTools(library);
    Report report{.text = "Kept  " + lineOfLibraryTool(tool)};
    report.json["kept"] = jsonOfLibraryTool(tool);
    return report;
}

Report workOnLibrary(const Arguments& arguments, const Context& /*context*/) {
    const std::string action = arguments.has("ACTION") ? arguments.text("ACTION") : "list";
    if (action != "list" && action != "import" && action != "add" && action != "remove")
        throw InputError("tools takes list, import FILE, add NAME --tool SPEC or remove NAME, not \"" + action + '"');
    if (arguments.has("WHAT") == (action == "list"))
        throw InputError(fmt::format("tools {} takes {}", action,
                                     action == "list"     ? "nothing more"
                                     : action == "import" ? "a file"
                                                          : "a name"));
    for (const std::string flag : {"--shape", "--units", "--only", "--tool"})
        if (arguments.has(flag) && action != (flag == "--tool" ? "add" : "import"))
            throw InputError(fmt::format("{} does not apply to {}", flag, action));
    return action == "list"     ? listLibrary()
           : action == "import" ? importIntoLibrary(arguments)
           : action == "add"    ? addOneToLibrary(arguments)
                                : removeFromLibrary(arguments);
}

}  // namespace

Command toolsCommand() {
    return {
        "tools",
        "List or change your tool library. Other commands take its tools as --tool @NAME.",
        {{"ACTION", "list, import FILE, add NAME or remove NAME. [list]"},
         {"WHAT", "A tool's name; or a library of FreeCAD (.fctl, .fctb), Fusion (.tools, .json) or LinuxCNC (.tbl)."},
         {"--tool",
          "For add: the tool, such as ball:6,stickout=40,holder=25 or ball:6,stickout=40,holder=21@0/27@38/63@38."},
         {"--shape", "For a LinuxCNC table: flat or ball."},
         {"--units", "For a LinuxCNC table: mm or inch."},
         {"--only", "For import: the T numbers to take, such as 1,2,7."}},
        workOnLibrary};
}

}  // namespace burin::cli
