#include "core/nc/read/program_file.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/number.h"
#include "core/io/text.h"
#include "core/nc/read/apt_reader.h"
#include "core/nc/read/control_reader.h"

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

/// By words that ISO G-code does not have. Its dialects need not be told apart.
NcLanguage languageOf(std::string_view text) {
    for (const std::string_view line : linesOf(text.substr(0, 16384))) {
        const std::string code = upperCase(line.substr(0, line.find_first_of(";(")));
        const auto has = [&](std::string_view word) { return code.find(word) != std::string::npos; };
        if (has("BEGIN PGM")) return NcLanguage::Klartext;
        if (std::ranges::any_of(std::array{"%_N_", "DEF REAL", "CYCLE8", "TRAORI", "SUPA ", "G700", "G710", "MCALL",
                                           "GOTOF", "GOTOB", "TRANS ", "CR=", "T=\""},
                                has))
            return NcLanguage::Siemens;
    }
    return NcLanguage::LinuxCnc;
}

}  // namespace

ProgramReading readProgram(std::string bytes, const GcodeOptions& options, const Context& context) {
    if (bytes.find('\0') != std::string::npos) {
        if (!looksLikeText(bytes)) throw InputError("this is not text, so neither G-code nor APT");
        bytes = decodeText(std::move(bytes));
    }
    const bool apt = hasAptMotion(bytes);
    NcLanguage language = languageOf(bytes);
    if (!apt && options.control) {
        const bool told = language != NcLanguage::LinuxCnc;
        if (told && language != options.control)
            throw InputError(fmt::format("it is written for a {} control, not for the one that was named",
                                         language == NcLanguage::Siemens ? "Siemens" : "Heidenhain"));
        language = *options.control;
    }
    ProgramReading reading =
        apt ? readApt(std::move(bytes), context) : readDialect(std::move(bytes), language, options, context);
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
