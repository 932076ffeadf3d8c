#include "core/nc/post/feed_words.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/nc/read/gcode_words.h"

namespace burin {
namespace {

/// With its point, as controls that count thousandths need it.
std::string withFeedWord(std::string_view line, const GcodeWords& words, double feed) {
    std::string word = 'F' + formatNumber(feed, 4);
    if (word.find('.') == std::string::npos) word += '.';
    const auto own = std::ranges::find(words.spans, 'F', &GcodeWords::Span::letter);
    if (own != words.spans.end()) return std::string(line).replace(own->begin, own->end - own->begin, word);
    return std::string(line).insert(words.spans.back().end, ' ' + word);
}

}  // namespace

std::string textWithFeeds(const ProgramReading& reading, const std::map<int, double>& feeds, const Context& context) {
    std::map<int, double> units;  // Of the lines that feed.
    for (std::size_t i = 0; i < reading.program.blocks.size(); ++i)
        if (const Block& block = reading.program.blocks[i]; block.move.kind != MoveKind::Rapid)
            units[block.line] = reading.sources[i].unit;
    GcodeScanner scanner;
    std::string text;
    double original = 0, inForce = 0;
    int number = 0;
    for (const std::string_view line : linesOf(reading.program.text)) {
        context.checkpoint();
        const auto unit = units.find(++number);
        const GcodeWords* words = nullptr;
        try {
            words = &scanner.scan(line.substr(0, line.find_last_not_of("\r\n") + 1));
        } catch (const InputError&) {
            if (unit != units.end())
                throw InputError(fmt::format("line {}: feeds are rewritten only in ISO code", number));
        }
        if (words != nullptr && words->has('F')) original = inForce = (*words)['F'];
        double wanted = unit == units.end() ? inForce : original;
        if (const auto feed = feeds.find(number); feed != feeds.end())
            wanted = std::max(0.1, std::floor(feed->second / unit->second * 10) / 10);
        text += wanted == inForce ? std::string(line) : withFeedWord(line, *words, wanted);
        inForce = wanted;
    }
    return text;
}

}  // namespace burin
