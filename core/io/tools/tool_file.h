// Tool libraries as files.
#pragma once
#include <filesystem>
#include <span>
#include <vector>

#include "core/io/tools/library_tool.h"

namespace burin {

inline constexpr std::size_t kMostLibraryTools = 20'000;

/// With a name on one line, made from the dimensions if there was none, and with numbers as the library stores them.
/// Throws InputError when a value is out of range or contradicts another.
LibraryTool tidied(LibraryTool tool);

/// Reads Burin's own format, whole or not at all. `path` is for messages. Throws InputError.
std::vector<LibraryTool> parseOwnTools(std::string bytes, const std::filesystem::path& path);

/// The text that `parseOwnTools` reads. Throws InputError for more than `kMostLibraryTools`.
std::string ownToolsText(std::span<const LibraryTool> tools);

}  // namespace burin
