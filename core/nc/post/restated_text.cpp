// New ends for some straight moves of a program, each on its own line.
#include <fmt/format.h>

#include "core/nc/post/line_patch.h"
#include "core/nc/post/program_patch.h"

namespace burin {
namespace {

std::string aptEnd(const Block& block, const BlockSource& source) {
    std::string record = "GOTO";
    for (int i = 0; i < 6; ++i)
        record +=
            (i == 0 ? '/' : ',') + pointedNumber(i < 3 ? block.move.to[i] / source.unit : block.move.axis[i - 3], 7);
    return record;
}

/// `turned` is not zero for each rotary axis that the program uses.
std::string axisWords(const Block& block, const BlockSource& source, const Vec3& turned) {
    const Vec3 to = source.onPart ? Vec3(Kinematics::toPart(block.rotaryTo) * block.move.to) : block.move.to;
    std::vector<std::string> words;
    for (int axis = 0; axis < 3; ++axis)
        words.push_back(char('X' + axis) + pointedNumber(to[axis] / source.unit, source.unit == 1 ? 4 : 5));
    for (int axis = 0; axis < 3; ++axis)
        if (turned[axis] != 0) words.push_back(char('A' + axis) + pointedNumber(block.rotaryTo[axis], 4));
    return fmt::format("{}", fmt::join(words, " "));
}

std::string withAxisWords(std::string_view line, const GcodeWords& words, const std::string& fresh) {
    std::string text;
    std::size_t copied = 0;
    for (const GcodeWords::Span& span : words.spans) {
        if (span.letter > 'C' && span.letter < 'X') continue;
        const std::string_view between = line.substr(copied, span.begin - copied);
        if (copied == 0 || between.find_first_not_of(' ') != std::string_view::npos) text += between;
        if (copied == 0) text += fresh;
        copied = span.end;
    }
    return text.append(line.substr(copied));
}

}  // namespace

std::string restatedText(const ProgramReading& reading, const std::map<std::size_t, Block>& ends) {
    const std::vector<std::string_view> old = linesOf(reading.program.text);
    std::vector<std::string> lines(old.begin(), old.end());
    Vec3 turned = Vec3::Zero();
    for (const Block& block : reading.program.blocks) turned += block.rotaryTo.cwiseAbs();
    for (const auto& [index, block] : ends) turned += block.rotaryTo.cwiseAbs();
    WordFinder finder(reading.format);
    for (const auto& [index, block] : ends) {
        const BlockSource& source = reading.sources[index];
        const auto line = std::size_t(block.line - 1);
        if (reading.format == ProgramFormat::Apt) {
            std::fill(lines.begin() + block.line, lines.begin() + source.lastLine, "");
            lines[line] = aptEnd(block, source).append(endingOf(old[line]));
        } else if (const GcodeWords* const words = finder.wordsIn(old[line])) {
            lines[line] = withAxisWords(old[line], *words, axisWords(block, source, turned));
        }
    }
    return fmt::format("{}", fmt::join(lines, ""));
}

}  // namespace burin
