// The tool libraries of FreeCAD, Fusion and LinuxCNC, and Burin's own.
#pragma once
#include <filesystem>
#include <optional>
#include <vector>

#include "core/base/units.h"
#include "core/io/tools/library_tool.h"

namespace burin {

/// What a LinuxCNC tool table does not say. Its tools are left out until both are given.
struct ToolTableFacts {
    std::optional<ToolShape> shape;  ///< Flat or ball.
    std::optional<LengthUnit> unit;
};

/// An entry of another library: a tool, or the reason why it makes none.
struct ImportedTool {
    std::string name;
    int number = 0;  ///< Its T number there; 0 when it has none.
    std::optional<LibraryTool> tool;
    std::string note;  ///< Why it is left out; or, with a tool, what was changed or dropped. May be empty then.
};

/// Whether the file needs `ToolTableFacts`.
bool isToolTable(const std::filesystem::path& path);

/// Reads .fctl and .fctb, .tools and .json, or .tbl, in the file's order. A shape that Burin lacks is never turned into
/// one that it has. Throws InputError when the file itself is broken.
std::vector<ImportedTool> importTools(const std::filesystem::path& path, const ToolTableFacts& facts = {});

/// As `importTools`, from the file's bytes. The bits of a .fctl are still looked for around `path`.
std::vector<ImportedTool> parseTools(std::string bytes, const std::filesystem::path& path,
                                     const ToolTableFacts& facts = {});

}  // namespace burin
