#include "core/verify/program_feeds.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/contact/assembly.h"
#include "core/nc/post/feed_words.h"
#include "core/nc/read/program_file.h"
#include "core/stock/load_feeds.h"
#include "core/toolpath/pass.h"

namespace burin {
namespace {

/// 0 when nothing is fed.
double usualFeedOf(std::span<const Block> blocks) {
    std::map<double, double> lengths{{0, 0}};
    for (const Block& block : blocks)
        if (block.move.kind != MoveKind::Rapid) lengths[block.move.feed] += lengthOf(block.from, block.move);
    return std::ranges::max_element(lengths, {}, &std::pair<const double, double>::second)->first;
}

/// For blocks that follow each other with one tool at one speed. `stock` is cut.
std::vector<std::vector<FeedChange>> feedsOfRun(std::span<const Block> run, StockField& stock, const VerifyScene& scene,
                                                double topFeed, const Context& context) {
    constexpr double kBendAimedAt = 0.085;  // A little under what the proof warns of.
    const Tool& tool = scene.tools.at(run[0].tool);
    const auto known = scene.load.teeth.find(run[0].tool);
    const int teeth = known != scene.load.teeth.end() ? known->second : usualTeethOf(tool);
    const LoadedCutter cutter{assemblyOf(tool)[0], LoadModel(tool, teeth, scene.load.force), scene.load.force.exponent,
                              run[0].speed};
    Toolpath path{run[0].from};
    for (const Block& block : run) path.moves.push_back(block.move);
    const double usual = usualFeedOf(run);
    if (usual > 0 && cutter.speed > 0)
        return feedsByLoad(path, stock, cutter,
                           {.usual = usual,
                            .chip = usual / (cutter.speed * teeth),
                            .power = kUsableSharePower * scene.load.power,
                            .deflection = kBendAimedAt,
                            .inStock = usual * kMostThinning,
                            .inAir = topFeed},
                           false, context);
    for (const Block& block : run) stock.cut(cutter.shape, block.from, block.move);
    return std::vector<std::vector<FeedChange>>(run.size());
}

StockField stockFor(const Program& program, const VerifyScene& scene) {
    if (!scene.stock) throw InputError("feeds by load need the stock");
    double radius = kInfinity;
    for (const Block& block : program.blocks) {
        if (block.move.axis != Vec3::UnitZ() || !block.rotaryTo.isZero(0))
            throw InputError(fmt::format("line {}: feeds are rewritten only for an upright tool", block.line));
        if (block.located) radius = std::min(radius, scene.tools.at(block.tool).diameter / 2);
    }
    return {*scene.stock, radius};
}

bool staysAsWritten(const Block& block, const BlockSource& source) {
    return !source.plain || block.side != 0 || (block.move.curve == Curve::Line && xy(block.from) == xy(block.move.to));
}

}  // namespace

ProgramReading withFeedsByLoad(const ProgramReading& reading, const VerifyScene& scene, double topFeed,
                               const GcodeOptions& options, const Context& context) {
    if (reading.format != ProgramFormat::Gcode) throw InputError("feeds are rewritten only in ISO code");
    const std::vector<Block>& blocks = reading.program.blocks;
    StockField stock = stockFor(reading.program, scene);
    std::map<int, double> feeds;
    std::vector<int> kept;
    for (std::size_t first = 0, end = 1; first < blocks.size(); first = end++) {
        if (!blocks[first].located) continue;
        while (end < blocks.size() && blocks[end].located && blocks[end].tool == blocks[first].tool &&
               blocks[end].speed == blocks[first].speed && blocks[end].from == blocks[end - 1].move.to)
            ++end;
        const auto changes =
            feedsOfRun(std::span(blocks).subspan(first, end - first), stock, scene, topFeed,
                       context.stage(double(first) / double(blocks.size()), double(end) / double(blocks.size())));
        for (std::size_t i = first; i < end; ++i) {
            if (changes[i - first].empty() || staysAsWritten(blocks[i], reading.sources[i])) {
                kept.push_back(blocks[i].line);
                continue;
            }
            double& feed = feeds.try_emplace(blocks[i].line, kInfinity).first->second;
            feed = std::min(feed, changes[i - first][0].feed);
        }
    }
    for (const int line : kept) feeds.erase(line);

    ProgramReading fed = readProgram(textWithFeeds(reading, feeds, context), options, context.stage(1, 1));
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        constexpr double kRounding = 3;  // A tenth of an inch a minute.
        const auto feed = feeds.find(blocks[i].line);
        const double wanted = feed != feeds.end() ? feed->second : blocks[i].move.feed;
        if (blocks[i].move.kind != MoveKind::Rapid && std::abs(fed.program.blocks.at(i).move.feed - wanted) > kRounding)
            throw InputError(
                fmt::format("line {}: feeds are rewritten only where they are per minute", blocks[i].line));
    }
    fed.warnings = reading.warnings;
    return fed;
}

}  // namespace burin
