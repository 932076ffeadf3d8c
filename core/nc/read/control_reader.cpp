#include "core/nc/read/control_reader.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/nc/read/dialect.h"

namespace burin {
namespace {

void readLines(std::string_view text, Dialect& dialect, GcodeMachine& machine, const Context& context) {
    if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
    const std::vector<std::string_view> lines = linesOf(text);
    std::size_t number = 0;
    try {
        while (number < lines.size() && (machine.exact() || !machine.ended())) {
            if (number % 16384 == 0) context.report(double(number) / double(lines.size()));
            const std::string_view line = lines[number++];
            machine.beginLine(int(number));
            dialect.read(line.substr(0, line.find_first_of("\r\n")));
        }
        dialect.finish();
        if (machine.exact() && !machine.ended()) throw InputError("the program does not end with M30 or M2");
    } catch (const InputError& error) {
        throw InputError(fmt::format("line {}: {}", number, error.what()));
    }
}

}  // namespace

ControlReading readAsControl(std::string text, const ControlOptions& control, const Context& context) {
    ProgramReading reading{.program = {.text = std::move(text)}};
    GcodeMachine machine(reading, {.rotary = control.rotary, .control = control.language, .table = control.table}, true,
                         &control);
    const std::unique_ptr<Dialect> dialect = control.language == NcLanguage::Siemens    ? siemensDialect(machine)
                                             : control.language == NcLanguage::Klartext ? klartextDialect(machine)
                                                                                        : isoDialect(machine, control);
    readLines(reading.program.text, *dialect, machine, context);
    return {std::move(reading.program), machine.takeStates()};
}

ProgramReading readDialect(std::string text, NcLanguage language, const GcodeOptions& options, const Context& context) {
    if (language != NcLanguage::Siemens && language != NcLanguage::Klartext)
        return readAnyGcode(std::move(text), options, context);
    ProgramReading reading{.program = {.text = std::move(text)}};
    GcodeOptions known = options;
    known.control = language;
    GcodeMachine machine(reading, known, false);
    const std::unique_ptr<Dialect> dialect =
        language == NcLanguage::Siemens ? siemensDialect(machine) : klartextDialect(machine);
    readLines(reading.program.text, *dialect, machine, context);
    for (BlockSource& source : reading.sources) source.plain = false;  // A repair writes ISO G-code.
    return reading;
}

}  // namespace burin
