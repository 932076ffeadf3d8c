// Straight blocks in place of some of a Klartext program's own.
#include <fmt/format.h>

#include "core/base/number.h"
#include "core/io/text.h"
#include "core/nc/post/line_patch.h"

namespace burin {
namespace {

/// Its feed, M functions and R0, and its comment.
std::pair<std::string, std::string_view> keptOfBlock(std::string_view block) {
    const std::size_t comment = std::min(block.size(), block.find(';'));
    std::string kept;
    const std::vector<std::string_view> words = split(trim(block.substr(0, comment)), ' ');
    for (std::size_t i = 1; i < words.size(); ++i) {
        const std::string word = lowerCase(words[i]);
        const bool rapid =
            word == "fmax" || word == "max" || (word == "f" && i + 1 < words.size() && isKeyword(words[i + 1], "max"));
        const bool valueOfFeed = isKeyword(words[i - 1], "f");
        if (!rapid && (word == "r0" || word.starts_with('f') || word.starts_with('m') || valueOfFeed))
            kept += fmt::format(" {}", words[i]);
    }
    return {kept, block.substr(comment)};
}

std::vector<std::string> straightBlocks(const LinePatch& patch, std::string_view old, const Program& program) {
    const auto [kept, comment] = keptOfBlock(old);
    const double unit = patch.source.unit;
    std::vector<std::string> blocks;
    for (const Move& move : patch.moves) {
        std::string block = "L";
        for (int axis = 0; axis < 3; ++axis) {
            const std::string number = formatNumber(move.to[axis] / unit, unit == 1 ? 4 : 5);
            block += fmt::format(" {}{}{}", char('X' + axis), number[0] == '-' ? "" : "+", number);
        }
        const std::size_t function = blocks.empty() ? std::min(kept.size(), kept.find(" M")) : 0;
        block += kept.substr(0, function);
        if (move.kind == MoveKind::Rapid)
            block += " FMAX";
        else if (patch.block->move.feed <= 0)
            block += " F" + formatNumber(firstFeedOf(program) / unit * (unit == 1 ? 1 : 10), 1);
        if (blocks.empty()) block += fmt::format("{}{}{}", kept.substr(function), comment.empty() ? "" : " ", comment);
        blocks.push_back(block);
    }
    return blocks;
}

}  // namespace

std::string patchedKlartext(const ProgramReading& reading, const std::map<int, LinePatch>& patches) {
    std::string text;
    int number = 0, added = 0;
    for (const std::string_view line : linesOf(reading.program.text)) {
        const std::size_t digits = std::min(line.size(), line.find_first_not_of("0123456789"));
        const double written = parseNumber(line.substr(0, digits)).value_or(0);
        const auto numbered = [&](std::string_view rest) {
            return digits == 0 ? std::string(rest) : fmt::format("{} {}", formatNumber(written + added), rest);
        };
        const auto patch = patches.find(++number);
        if (patch == patches.end()) {
            text += digits == 0 || added == 0 ? line : formatNumber(written + added).append(line.substr(digits));
            continue;
        }
        const std::vector<std::string> blocks =
            straightBlocks(patch->second, trim(line.substr(digits)), reading.program);
        for (std::size_t i = 0; i < blocks.size(); ++i) {
            added += int(i > 0);
            text += numbered(blocks[i]).append(endingOf(line).empty() ? "\n" : endingOf(line));
        }
    }
    return text;
}

}  // namespace burin
