// The user's tools, kept between jobs.
#pragma once
#include <filesystem>
#include <span>
#include <vector>

#include "core/document/job.h"
#include "core/io/tools/library_tool.h"

namespace burin {

/// The tools of the user's library, or `defaultTools` while there is none. Throws InputError when its file is broken.
std::vector<LibraryTool> libraryTools();

/// What a small shop keeps, metric and inch. They have no feeds, which depend on the material.
std::vector<LibraryTool> defaultTools();

/// burin/tools.json in $XDG_DATA_HOME, or else in ~/.local/share.
std::filesystem::path toolLibraryPath();

/// Replaces the user's library, atomically. Throws InputError.
void saveLibraryTools(std::span<const LibraryTool> tools);

/// Appends `tool` unless the library has it already, and says whether it did. A name that is taken gets a number.
bool addToLibrary(std::vector<LibraryTool>& library, LibraryTool tool);

/// Puts `tool` in place of the one of its name, or else at the end.
void keepInLibrary(std::vector<LibraryTool>& library, LibraryTool tool);

/// The index of the tool of that name in any letter case, or else of the only one whose name holds `words`.
/// Throws InputError, with the names that come into question.
std::size_t findLibraryTool(std::span<const LibraryTool> library, std::string_view words);

/// What `parseTool` reads; or `@NAME` for a tool of the user's library, then any of the same extras. Throws InputError.
LibraryTool toolNamedBy(std::string_view spec);

/// Appends the tool with its name and feeds: under its usual number if that is free, else under the lowest that is.
/// Returns the number.
int addLibraryTool(Job& job, const LibraryTool& tool);

/// An entry of `job.tools` as a library would keep it. Throws InputError when its dimensions contradict each other.
LibraryTool libraryToolOf(const Parameters& entry);

}  // namespace burin
