#include "core/nc/post/line_patch.h"

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/text.h"

namespace burin {
namespace {

/// Where the value that starts at `at` ends: after a number, or after the formula that an equals sign brings.
std::size_t endOfSiemensValue(std::string_view line, std::size_t at) {
    if (at == line.size() || line[at] != '=') return std::min(line.size(), line.find_first_not_of("+-.0123456789", at));
    for (int depth = 0; at < line.size() && (depth > 0 || line[at] > ' '); ++at)
        depth += int(line[at] == '(') - int(line[at] == ')');
    return at;
}

}  // namespace

std::string pointedNumber(double value, int decimals) {
    const std::string text = formatNumber(value, decimals);
    return text.find('.') == std::string::npos ? text + '.' : text;
}

double firstFeedOf(const Program& program) {
    for (const Block& block : program.blocks)
        if (block.move.feed > 0) return block.move.feed;
    throw InputError("the repair needs a feed, and the program has none");
}

WordFinder::WordFinder(ProgramFormat format) : siemens_(format == ProgramFormat::Siemens) {
    scanner_.variables().ask = [](const std::string&) { return 1.0; };  // Only the places matter.
}

const GcodeWords* WordFinder::wordsIn(std::string_view line) {
    if (!siemens_) {
        try {
            return &scanner_.scan(line);
        } catch (const InputError&) {
            return nullptr;
        }
    }
    const std::string code = lowerCase(line.substr(0, line.find_first_of(";\"")));
    constexpr std::string_view kLetters = "abcdefghijklmnopqrstuvwxyz_";
    words_ = {.optional = trim(line).starts_with('/')};
    for (std::size_t begin = code.find_first_of(kLetters); begin != std::string::npos;) {
        const std::size_t value = std::min(code.size(), code.find_first_not_of(kLetters, begin));
        const std::size_t end = endOfSiemensValue(code, value);
        const std::string name = code.substr(begin, value - begin);
        if (name == "cr" || name == "turn" || (name.size() == 1 && name != "r" && name != "_")) {
            const char letter = name == "cr" ? 'R' : name == "turn" ? 'P' : char(name[0] - 'a' + 'A');
            const double number = std::clamp(parseNumber(code.substr(value, end - value)).value_or(0), 0.0, 1e4);
            words_.spans.push_back({letter, int(std::lround(10 * number)), begin, end});
            words_.given |= 1U << (letter - 'A');
        }
        begin = code.find_first_of(kLetters, end);
    }
    return &words_;
}

}  // namespace burin
