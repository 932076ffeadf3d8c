// What the readers of other programs' tool libraries share. Others use tool_import.h.
#pragma once
#include <functional>
#include <nlohmann/json_fwd.hpp>

#include "core/io/tools/tool_import.h"

namespace burin {

/// The entry for the tool that `make` describes. What `make` throws as InputError becomes the reason to leave it out.
/// `make` may add notes.
ImportedTool importedTool(const std::string& name, double number,
                          const std::function<void(LibraryTool&, std::vector<std::string>& notes)>& make);

/// Null when `object` is no object, or lacks `key` in every letter case.
const nlohmann::json& memberOf(const nlohmann::json& object, std::string_view key);

/// Empty when it is not text.
std::string textMember(const nlohmann::json& object, std::string_view key);

/// A number, also one written as text; 0 when there is none. Throws InputError for any other value.
double numberMember(const nlohmann::json& object, std::string_view key);

/// A count from a number that may be anything: 0 unless it is whole and from 1 to `most`.
int countFrom(double number, int most);

/// Throws the InputError that says that Burin has no such cutter.
[[noreturn]] void refuseToolShape(std::string_view shape);

/// Makes `tool` a tapered ball whose flutes end at its flute length.
void makeTaperedBall(Tool& tool, double tipDiameter, double includedAngle);

std::vector<LibraryTool> readOwnTools(const nlohmann::json& root);
ImportedTool readFreeCadBit(const nlohmann::json& bit, double number);
std::vector<ImportedTool> readFreeCadLibrary(const nlohmann::json& root, const std::filesystem::path& path);
std::vector<ImportedTool> readFusionLibrary(const nlohmann::json& root);

}  // namespace burin
