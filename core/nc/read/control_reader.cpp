#include "core/nc/read/control_reader.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/nc/read/dialect.h"

namespace burin {
namespace {

void readLines(LineWalk& walk, Dialect& dialect, GcodeMachine& machine, const Context& context) {
    walk.run(
        [&](std::string_view line) {
            if (line.starts_with("\xEF\xBB\xBF")) line.remove_prefix(3);
            machine.beginLine(int(walk.here()) + 1);
            dialect.read(line.substr(0, line.find_first_of("\r\n")));
            return machine.exact() || !machine.ended();
        },
        context);
    try {
        dialect.finish();
        if (machine.exact() && !machine.ended()) throw InputError("the program does not end with M30 or M2");
    } catch (const InputError& error) {
        throw InputError(fmt::format("line {}: {}", walk.lines().size(), error.what()));
    }
}

}  // namespace

ControlReading readAsControl(std::string text, const ControlOptions& control, const Context& context) {
    ProgramReading reading{.program = {.text = std::move(text)}};
    GcodeMachine machine(reading,
                         {.rotary = control.rotary,
                          .control = control.language,
                          .table = control.table,
                          .lengthOffsets = control.lengthOffsets},
                         true, &control);
    LineWalk walk(reading.program.text);
    const std::unique_ptr<Dialect> dialect = control.language == NcLanguage::Siemens    ? siemensDialect(machine, walk)
                                             : control.language == NcLanguage::Klartext ? klartextDialect(machine, walk)
                                                                                        : isoDialect(machine, control);
    readLines(walk, *dialect, machine, context);
    return {std::move(reading.program), machine.takeStates()};
}

ProgramReading readDialect(std::string text, NcLanguage language, const GcodeOptions& options, const Context& context) {
    if (language != NcLanguage::Siemens && language != NcLanguage::Klartext)
        return readAnyGcode(std::move(text), options, context);
    ProgramReading reading{.program = {.text = std::move(text)}};
    GcodeOptions known = options;
    known.control = language;
    GcodeMachine machine(reading, known, false);
    LineWalk walk(reading.program.text);
    const std::unique_ptr<Dialect> dialect =
        language == NcLanguage::Siemens ? siemensDialect(machine, walk) : klartextDialect(machine, walk);
    readLines(walk, *dialect, machine, context);
    walk.markRepeated(reading);
    reading.format = language == NcLanguage::Siemens ? ProgramFormat::Siemens : ProgramFormat::Klartext;
    return reading;
}

}  // namespace burin
