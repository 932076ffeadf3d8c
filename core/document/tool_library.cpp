#include "core/document/tool_library.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/number.h"
#include "core/base/user_folder.h"
#include "core/io/text.h"
#include "core/io/tools/tool_file.h"

namespace burin {
namespace {

constexpr std::size_t kMostNamesOffered = 6;

constexpr std::array<std::pair<std::string_view, double LibraryTool::*>, 3> kToolFeeds{
    {{"feed", &LibraryTool::feed}, {"plunge_feed", &LibraryTool::plungeFeed}, {"speed", &LibraryTool::speed}}};

auto namesakeIn(std::vector<LibraryTool>& library, const std::string& name) {
    const std::string wanted = lowerCase(name);
    return std::ranges::find_if(library, [&](const LibraryTool& other) { return isKeyword(other.name, wanted); });
}

}  // namespace

std::filesystem::path toolLibraryPath() { return userDataFolder() / "tools.json"; }

std::vector<LibraryTool> libraryTools() {
    const std::filesystem::path path = toolLibraryPath();
    std::error_code unreachable;
    return std::filesystem::exists(path, unreachable) ? parseOwnTools(readFile(path), path) : defaultTools();
}

void saveLibraryTools(std::span<const LibraryTool> tools) {
    const std::filesystem::path path = toolLibraryPath();
    std::error_code failsAgainBelow;
    std::filesystem::create_directories(path.parent_path(), failsAgainBelow);
    writeFileAtomically(path, ownToolsText(tools));
}

bool addToLibrary(std::vector<LibraryTool>& library, LibraryTool tool) {
    const std::string name = tool.name;
    for (int serial = 2;; ++serial) {
        const auto namesake = namesakeIn(library, tool.name);
        if (namesake == library.end()) break;
        if (*namesake == tool) return false;
        tool.name = fmt::format("{} ({})", name, serial);
    }
    library.push_back(std::move(tool));
    return true;
}

void keepInLibrary(std::vector<LibraryTool>& library, LibraryTool tool) {
    const auto namesake = namesakeIn(library, tool.name);
    if (namesake == library.end()) return library.push_back(std::move(tool));
    // Older jobs hold a drill as a cone, and a job gives every tool a number.
    tool.drill |= namesake->drill && tool.tool.shape == ToolShape::Cone;
    if (namesake->number == 0) tool.number = 0;
    *namesake = std::move(tool);
}

std::size_t findLibraryTool(std::span<const LibraryTool> library, std::string_view words) {
    const std::string wanted = lowerCase(trim(words));
    std::vector<std::size_t> holding;
    for (std::size_t i = 0; i < library.size() && !wanted.empty(); ++i) {
        const std::string name = lowerCase(library[i].name);
        if (name == wanted) return i;
        // Whole words only: "flat 1" must not give "Flat 10".
        if (fmt::format(" {} ", name).find(fmt::format(" {} ", wanted)) != std::string::npos) holding.push_back(i);
    }
    if (holding.size() == 1) return holding[0];
    if (holding.empty()) throw InputError(fmt::format("the tool library has no tool \"{}\"", words));
    std::string names;
    for (std::size_t i = 0; i < std::min(holding.size(), kMostNamesOffered); ++i)
        names += fmt::format("{}\"{}\"", i > 0 ? ", " : "", library[holding[i]].name);
    throw InputError(fmt::format("\"{}\" fits {} tools of the library: {}{}", words, holding.size(), names,
                                 holding.size() > kMostNamesOffered ? ", …" : ""));
}

LibraryTool toolNamedBy(std::string_view spec) {
    if (!spec.starts_with('@')) return {.tool = parseTool(spec)};
    std::size_t extras = spec.size();
    for (const char* const extra : {",stickout=", ",holder=", ",flutes=", ",shank=", ",shoulder="})
        extras = std::min(extras, spec.find(extra));
    const std::vector<LibraryTool> library = libraryTools();
    LibraryTool tool = library[findLibraryTool(library, spec.substr(1, extras - 1))];
    tool.tool = parseTool(specOf(tool.tool) + std::string(spec.substr(extras)));
    return tool;
}

int addLibraryTool(Job& job, const LibraryTool& tool) {
    const bool usualIsFree = tool.number > 0 && std::ranges::none_of(job.tools, [&](const Parameters& other) {
                                 return other.number("number") == tool.number;
                             });
    addTool(job, tool.asUsed());
    Parameters& entry = job.tools.back();
    if (usualIsFree) entry.set("number", double(tool.number));
    entry.set("name", tool.name);
    if (tool.lengthOffset > 0) entry.set("length_offset", double(tool.lengthOffset));
    if (tool.fluteCount > 0) entry.set("flute_count", double(tool.fluteCount));
    for (const auto& [key, value] : kToolFeeds)
        if (tool.*value > 0) entry.set(key, tool.*value);
    return int(entry.number("number"));
}

LibraryTool libraryToolOf(const Parameters& entry) {
    LibraryTool tool{entry.text("name"), toolOf(entry), int(entry.numberOr("flute_count", 0)),
                     int(entry.number("number"))};
    tool.lengthOffset = int(entry.numberOr("length_offset", 0));
    for (const auto& [key, value] : kToolFeeds) tool.*value = entry.numberOr(key, 0);
    return tidied(std::move(tool));
}

}  // namespace burin
