#pragma once
#include <filesystem>

#include "core/nc/read/gcode_reader.h"

namespace burin {

/// G-code, Siemens, Klartext or APT from any CAM system; the text tells which. The program keeps the bytes as they are,
/// unless they are UTF-16 or UTF-32. Throws InputError with the line and the cause, also when nothing in it moves the
/// tool.
ProgramReading readProgram(std::string bytes, const GcodeOptions& options = {}, const Context& context = {});

/// The same for a file, which the message then names.
ProgramReading readProgramFile(const std::filesystem::path& path, const GcodeOptions& options = {},
                               const Context& context = {});

}  // namespace burin
