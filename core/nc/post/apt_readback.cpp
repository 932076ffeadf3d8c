#include "core/nc/post/apt_readback.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/nc/read/apt_reader.h"

namespace burin {
namespace {

constexpr double kAptRounding = 1e-5;

/// APT has no word for the reader to know a taper by, and rounds a corner that is nearly a ball's into one.
bool isSameCutter(const std::map<int, Tool>& read, int number, const Tool& tool) {
    const auto found = read.find(number);
    if (found == read.end()) return tool.shape == ToolShape::Taper;
    const Tool& cutter = found->second;
    const Tool meant = tool.shape == ToolShape::Bull ? endMill(tool.diameter, tool.cornerRadius) : bareCutterOf(tool);
    const Eigen::Vector4d difference(cutter.diameter - meant.diameter, cutter.cornerRadius - meant.cornerRadius,
                                     cutter.angle - meant.angle, cutter.flatTipDiameter - meant.flatTipDiameter);
    return cutter.shape == meant.shape && difference.isZero(1e-3);
}

/// Why a block that was read does not run as the one that was written; empty when it does.
std::string_view stateDifference(const Block& read, const Block& block, const AptSettings& settings) {
    if (read.tool != block.tool) return "it runs with another tool";
    if ((read.move.kind == MoveKind::Rapid) != (block.move.kind == MoveKind::Rapid))
        return "a rapid and a feed move are exchanged";
    if (block.move.kind == MoveKind::Rapid) return "";
    if (std::abs(read.move.feed - block.move.feed) > 0.001) return "it runs at another feed";
    if (!read.spindleOn || read.reversed || std::abs(read.speed - settings.speedOf(block)) > 0.51)
        return "the spindle does not turn as it should";
    return "";
}

}  // namespace

void readAptBack(const std::string& text, std::span<const Block> blocks, const AptSettings& settings,
                 const Context& context) {
    const ProgramReading reading = readApt(text, context);
    const std::vector<Block>& read = reading.program.blocks;
    std::size_t next = 0;
    const auto require = [&](bool holds, std::string_view cause) {
        if (holds) return;
        const int line = read.empty() ? 1 : read[std::min(next, read.size() - 1)].line;
        throw InputError(fmt::format("the APT data differs from the proven program: line {}: {}", line, cause));
    };
    Pass ends;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        const Block& block = blocks[i];
        if (!hasPlace(blocks, i)) continue;
        const bool chords = settings.contactOf && block.move.curve != Curve::Line;
        ends.clear();
        appendChords(block.from, block.move, chords ? settings.chordDeviation : kInfinity, ends);
        for (const Vec3& end : ends) {
            require(next < read.size(), "a move is missing");
            const Block& found = read[next];
            const std::string_view difference = stateDifference(found, block, settings);
            require(difference.empty(), difference);
            if (next == 0 || read[next - 1].tool != found.tool)
                require(isSameCutter(reading.cutters, block.tool, settings.tools.at(block.tool)),
                        "it has another cutter");
            require((found.move.to - end).norm() < kAptRounding, "it goes to another place");
            require((found.move.axis - block.move.axis).norm() < kAptRounding, "it has another tool axis");
            const bool straight = chords || block.move.curve == Curve::Line;
            require(straight
                        ? found.move.curve == Curve::Line
                        : (pointAlong(found.from, found.move, 0.5) - pointAlong(block.from, block.move, 0.5)).norm() <
                              10 * kAptRounding,
                    "it takes another way");
            ++next;
        }
    }
    require(next == read.size(), "the program has no such move");
}

}  // namespace burin
