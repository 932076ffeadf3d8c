#include "core/io/program_file.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/number.h"
#include "core/io/apt_reader.h"
#include "core/io/text.h"

namespace burin {
namespace {

/// Only APT has a slash after GOTO; Fanuc's macros have a line number there.
bool hasAptMotion(std::string_view text) {
    for (std::size_t slash = text.find('/'); slash != std::string_view::npos; slash = text.find('/', slash + 1)) {
        const std::size_t start = slash == 0 ? 0 : text.find_last_of("\r\n/", slash - 1) + 1;
        if (isKeyword(trim(text.substr(start, slash - start)), "goto")) return true;
    }
    return false;
}

void refuseOtherLanguages(std::string_view text) {
    const std::vector<std::string_view> lines = linesOf(text.substr(0, 4096));
    for (std::size_t i = 0; i < lines.size(); ++i) {
        const std::string_view code = lines[i].substr(0, lines[i].find(';'));
        const auto has = [&](std::string_view word) { return code.find(word) < code.find('('); };
        const std::string_view language = has("BEGIN PGM")                                    ? "Heidenhain Klartext"
                                          : has("DEF REAL") || has("CYCLE8") || has("TRAORI") ? "Siemens's own language"
                                                                                              : "";
        if (!language.empty())
            throw InputError(
                fmt::format("line {}: this is {}, which is not read; post ISO G-code or APT instead", i + 1, language));
    }
}

}  // namespace

ProgramReading readProgram(std::string bytes, const GcodeOptions& options, const Context& context) {
    if (bytes.find('\0') != std::string::npos) {
        if (!looksLikeText(bytes)) throw InputError("this is not text, so neither G-code nor APT");
        bytes = decodeText(std::move(bytes));
    }
    const bool apt = hasAptMotion(bytes);
    if (!apt) refuseOtherLanguages(bytes);
    ProgramReading reading =
        apt ? readApt(std::move(bytes), context) : readAnyGcode(std::move(bytes), options, context);
    if (reading.program.blocks.empty()) throw InputError("nothing in it moves the tool to a known place");
    return reading;
}

ProgramReading readProgramFile(const std::filesystem::path& path, const GcodeOptions& options, const Context& context) {
    std::string bytes = readFile(path);
    try {
        return readProgram(std::move(bytes), options, context);
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", path.string(), error.what()));
    }
}

}  // namespace burin
