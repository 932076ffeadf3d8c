#include "core/nc/read/gcode_reader.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/nc/read/gcode_machine.h"

namespace burin {
namespace {

bool isTapeMark(std::string_view line) {
    if (line.starts_with("\xEF\xBB\xBF")) line.remove_prefix(3);
    return trim(line).starts_with('%');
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
            failed = true;
        }
    }
    return 0;
}

/// Fusion's posts list the tools in comments: "(T3  D=0.25 CR=0.02 - ZMIN=-0.5 - bullnose end mill)".
void noteCutter(std::string_view line, double unit, std::map<int, Tool>& cutters) {
    const auto after = [&](std::string_view key) -> std::optional<double> {
        const std::size_t found = line.find(key);
        if (found == std::string_view::npos) return std::nullopt;
        const std::string_view rest = line.substr(found + key.size());
        return parseNumber(rest.substr(0, rest.find_first_not_of("0123456789.")));
    };
    const auto says = [&](std::string_view small, std::string_view capitals) {
        return line.find(small) != std::string_view::npos || line.find(capitals) != std::string_view::npos;
    };
    const double number = after("(T").value_or(0);
    const double diameter = after(" D=").value_or(0) * unit;
    const double corner = after(" CR=").value_or(-1) * unit;
    const double angle = after(" TAPER=").value_or(0);
    if (number < 1 || number > 1e6 || diameter <= 0 || corner < 0 || corner > 0.501 * diameter || angle >= 180) return;
    if (angle > 0 && says("drill", "DRILL"))
        cutters[int(number)] = {.shape = ToolShape::Cone, .diameter = diameter, .angle = angle};
    else if (angle == 0 && says("end mill", "END MILL"))
        cutters[int(number)] = endMill(diameter, corner);
}

ProgramReading runGcode(std::string text, const GcodeOptions& options, bool strict, const Context& context) {
    ProgramReading reading{.program = {.text = std::move(text)}};
    const std::vector<std::string_view> lines = linesOf(reading.program.text);
    reading.program.blocks.reserve(lines.size());
    reading.straightRapids = options.control == NcLanguage::LinuxCnc || options.control == NcLanguage::Grbl;
    GcodeScanner scanner;
    GcodeMachine machine(reading, options, strict);
    const std::size_t leader = strict ? 0 : leaderOf(lines);
    for (std::size_t i = leader; i < lines.size() && (strict || !machine.ended()); ++i) {
        if (i % 16384 == 0) context.report(double(i) / double(lines.size()));
        try {
            machine.execute(scanner.scan(lines[i]), int(i) + 1);
        } catch (const InputError& error) {
            throw InputError(fmt::format("line {}: {}", i + 1, error.what()));
        }
    }
    if (!reading.sources.empty())
        for (const std::string_view line : lines)
            if (line.starts_with("(T")) noteCutter(line, reading.sources[0].unit, reading.cutters);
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
