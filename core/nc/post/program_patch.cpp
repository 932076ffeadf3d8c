#include "core/nc/post/program_patch.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/nc/post/line_patch.h"
#include "core/nc/read/apt_records.h"

namespace burin {
namespace {

std::map<int, LinePatch> byLine(const ProgramReading& reading, std::span<const BlockPatch> patches,
                                const Context& context) {
    std::map<int, LinePatch> lines;
    for (const BlockPatch& patch : patches) {
        context.checkpoint();
        const Block& block = reading.program.blocks[patch.block];
        LinePatch& line =
            lines.try_emplace(block.line, LinePatch{&block, reading.sources[patch.block], patch.from}).first->second;
        line.block = &block;
        line.moves.insert(line.moves.end(), patch.moves.begin(), patch.moves.end());
    }
    return lines;
}

bool setsMotion(const GcodeWords::Span& span) {
    return span.letter == 'G' && (span.code <= 30 || (span.code >= 730 && span.code <= 890 && span.code != 800));
}

class GcodePatcher {
public:
    GcodePatcher(const ProgramReading& reading, const std::vector<std::string_view>& lines)
        : program_(reading.program), lines_(lines), finder_(reading.format) {
        for (const Block& block : program_.blocks)
            if (block.move.curve != Curve::Line) arcs_.emplace(block.line, block.move.curve);
    }

    std::string patched(const std::map<int, LinePatch>& patches, const Context& context) {
        for (std::size_t i = 0; i < lines_.size(); ++i) {
            context.checkpoint();
            const GcodeWords* words = finder_.wordsIn(lines_[i]);
            const auto patch = patches.find(int(i) + 1);
            if (words != nullptr) hasFeed_ |= words->has('F');
            if (words == nullptr)
                text_ += lines_[i];
            else if (patch != patches.end())
                replace(lines_[i], *words, patch->second);
            else
                keep(lines_[i], *words, int(i) + 1);
        }
        return std::move(text_);
    }

private:
    void keep(std::string_view line, const GcodeWords& words, int number) {
        if (std::ranges::any_of(words.spans, setsMotion)) arcModeLost_ = false;
        const auto arc = arcModeLost_ ? arcs_.find(number) : arcs_.end();
        if (arc == arcs_.end() || words.spans.size() < 1 + std::size_t(words.has('N'))) {
            text_ += line;
            return;
        }
        const std::size_t at = words.spans[words.spans[0].letter == 'N' ? 1 : 0].begin;
        text_ += fmt::format("{}G{} {}", line.substr(0, at), arc->second == Curve::Clockwise ? 2 : 3, line.substr(at));
        arcModeLost_ = false;
    }

    /// The words of each move. Increments are differences of rounded positions, so their errors do not add up.
    std::vector<std::string> wordsOf(const LinePatch& patch) {
        const BlockSource& source = patch.source;
        const double grain = source.unit == 1 ? 1e-4 : 1e-5;
        const auto written = [&](const Vec3& point) {
            Vec3 value = point / source.unit;
            for (int axis = 0; axis < 3; ++axis)
                if (point[axis] != patch.block->from[axis] && point[axis] != patch.block->move.to[axis])
                    value[axis] = std::round(value[axis] / grain) * grain;
            return value;
        };
        // The line before has written a lifted start, and rounded it.
        Vec3 at = patch.from == lastEnd_ ? Vec3(lastWritten_ / source.unit) : Vec3(patch.from / source.unit);
        std::vector<std::string> all;
        for (const Move& move : patch.moves) {
            const Vec3 next = written(move.to);
            std::string words;
            for (int axis = 0; axis < 3; ++axis) {
                const bool needed = axis == 2 && all.empty() && (words.empty() || source.approach);
                if (std::abs(next[axis] - at[axis]) < 1e-9 && !needed) continue;
                words += fmt::format(" {}{}", char('X' + axis),
                                     pointedNumber(next[axis] - (source.incremental ? at[axis] : 0), 7));
            }
            at = next;
            if (words.empty()) continue;
            const bool rapid = move.kind == MoveKind::Rapid;
            if (!rapid && !hasFeed_) words += " F" + pointedNumber(firstFeedOf(program_) / source.unit, 4);
            hasFeed_ |= !rapid;
            all.push_back((rapid ? "G0" : "G1") + words);
        }
        lastEnd_ = patch.moves.back().to;
        lastWritten_ = at * source.unit;
        if (patch.block->move.kind == MoveKind::Rapid && all.back().starts_with("G1")) all.emplace_back("G0");
        return all;
    }

    void replace(std::string_view line, const GcodeWords& words, const LinePatch& patch) {
        const Move& old = patch.block->move;
        const bool arc = old.curve != Curve::Line;
        std::vector<std::string> moves = wordsOf(patch);
        arcModeLost_ = arc;
        // A retract from a place that was moved still says the right thing.
        const bool risesInPlace = !words.hasAny("XY") && patch.moves[0].to == withZ(xy(patch.from), old.to.z());
        if (!arc && patch.moves.size() == 1 && (patch.moves[0].to == old.to || risesInPlace) &&
            patch.moves[0].kind == old.kind && !patch.source.incremental && words.has('Z')) {
            text_ += line;
            return;
        }
        const std::string_view ending = endingOf(line);
        line.remove_suffix(ending.size());
        std::size_t copied = 0;
        bool placed = false;
        for (const GcodeWords::Span& span : words.spans) {
            const bool stops = span.letter == 'M' && (span.code <= 20 || span.code == 300) && moves.size() > 1;
            const bool moving = setsMotion(span) ||
                                std::string_view(arc ? "XYZIJKRP" : "XYZ").find(span.letter) != std::string_view::npos;
            if (!stops && !moving) continue;
            const std::string_view between = line.substr(copied, span.begin - copied);
            if (!placed || !trim(between).empty()) text_ += between;
            if (moving && !placed) text_ += moves[0];
            if (stops) moves.emplace_back(line.substr(span.begin, span.end - span.begin));  // It follows the motion.
            placed |= moving;
            copied = span.end;
        }
        text_ += line.substr(copied);
        for (std::size_t i = 1; i < moves.size(); ++i)
            text_ += fmt::format("{}{}{}", ending.empty() ? "\n" : ending, words.optional ? "/" : "", moves[i]);
        text_ += ending;
    }

    const Program& program_;
    const std::vector<std::string_view>& lines_;
    WordFinder finder_;
    std::map<int, Curve> arcs_;  ///< By line.
    std::string text_;
    Vec3 lastEnd_ = Vec3::Constant(kInfinity), lastWritten_ = Vec3::Zero();
    bool hasFeed_ = false, arcModeLost_ = false;
};

/// RAPID holds for one move, and the one before the old GOTO is still there.
std::string aptMoves(const LinePatch& patch, const AptRecord& old, std::string_view ending) {
    std::string text;
    for (const Move& move : patch.moves) {
        const Vec3 to = move.to / patch.source.unit;
        if (move.kind == MoveKind::Rapid && !text.empty()) text += fmt::format("RAPID{}", ending);
        text += fmt::format("{}/{},{},{}{}{}", text.empty() ? old.major : "GOTO", pointedNumber(to.x(), 6),
                            pointedNumber(to.y(), 6), pointedNumber(to.z(), 6),
                            old.items.size() >= 6 ? ",0.,0.,1." : "", ending);
    }
    return text;
}

std::string patchedApt(const std::vector<std::string_view>& lines, const std::map<int, LinePatch>& patches,
                       const Context& context) {
    std::string text;
    const LinePatch* open = nullptr;
    for (std::size_t next = 0; next < lines.size();) {
        context.checkpoint();
        const std::size_t first = next;
        const AptRecord record = takeAptRecord(lines, next);
        if (patches.contains(record.line)) open = &patches.at(record.line);
        if (open != nullptr && record.lastLine == open->source.lastLine) {
            text += aptMoves(*open, record, endingOf(lines[first]).empty() ? "\n" : endingOf(lines[first]));
            open = nullptr;
        } else if (open == nullptr || record.major != "CIRCLE") {
            for (std::size_t i = first; i < next; ++i) text += lines[i];
        }
    }
    return text;
}

}  // namespace

std::string patchedText(const ProgramReading& reading, std::span<const BlockPatch> patches, const Context& context) {
    const std::vector<std::string_view> lines = linesOf(reading.program.text);
    const std::map<int, LinePatch> patched = byLine(reading, patches, context);
    if (reading.format == ProgramFormat::Apt) return patchedApt(lines, patched, context);
    if (reading.format == ProgramFormat::Klartext) return patchedKlartext(reading, patched);
    return GcodePatcher(reading, lines).patched(patched, context);
}

}  // namespace burin
