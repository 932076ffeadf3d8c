#include "core/nc/read/gcode_reader.h"

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/nc/read/gcode_flow.h"
#include "core/nc/read/tool_comments.h"

namespace burin {
namespace {

bool isTapeMark(std::string_view line) {
    if (line.starts_with("\xEF\xBB\xBF")) line.remove_prefix(3);
    const std::string code = bareCode(line);  // A sender's own lines go on in letters.
    return code.starts_with('%') && (code.size() == 1 || code[1] < 'A' || code[1] == 'O');
}

/// The number of lines up to and with the opening %. Lines with G codes are the program, whatever follows them.
std::size_t leaderOf(const std::vector<std::string_view>& lines) {
    GcodeScanner scanner;
    bool failed = false;
    for (std::size_t i = 0; i < lines.size(); ++i) {
        if (isTapeMark(lines[i])) return failed && i + 1 == lines.size() ? 0 : i + 1;
        try {
            if (scanner.scan(lines[i]).has('G')) return 0;
        } catch (const InputError&) {
            if (!statementOf(lines[i]).keyword.empty() && lines[i].find_first_of("[<") != std::string_view::npos)
                return 0;
            failed = true;
        }
    }
    return 0;
}

ProgramReading runGcode(std::string text, const GcodeOptions& options, bool strict, const Context& context) {
    ProgramReading reading{.program = {.text = std::move(text)}};
    LineWalk walk(reading.program.text);
    reading.program.blocks.reserve(walk.lines().size());
    reading.straightRapids = options.control == NcLanguage::LinuxCnc || options.control == NcLanguage::Grbl;
    GcodeScanner scanner;
    GcodeMachine machine(reading, options, strict);
    GcodeFlow flow(walk, machine, options);
    if (!strict) walk.goTo(leaderOf(walk.lines()));
    walk.run(
        [&](std::string_view line) {
            machine.beginLine(int(walk.here()) + 1);
            strict ? machine.execute(scanner.scan(line)) : flow.take(line);
            return strict || !machine.ended();
        },
        context);
    walk.markRepeated(reading);
    if (!strict) noteCutters(walk.lines(), reading);
    return reading;
}

}  // namespace

Program readGcode(std::string text, const Context& context) {
    return readGcode(std::move(text), GcodeOptions(), context);
}

Program readGcode(std::string text, const GcodeOptions& options, const Context& context) {
    return runGcode(std::move(text), options, true, context).program;
}

ProgramReading readAnyGcode(std::string text, const GcodeOptions& options, const Context& context) {
    return runGcode(std::move(text), options, false, context);
}

}  // namespace burin
