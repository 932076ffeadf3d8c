#include "core/nc/read/machining_file.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/number.h"
#include "core/io/columns.h"
#include "core/io/mesh/mesh_file.h"
#include "core/io/text.h"
#include "core/nc/read/program_file.h"

namespace burin {
namespace {

void raiseToCentres(MachiningData& data, double radius) {
    data.cutterRadius = radius;
    for (ContactRun& run : data.runs)
        for (Contact& tip : run) tip.point += radius * tip.normal;
}

double radiusFor(const MachiningFileOptions& options, const Tool* named, MachiningFile& file) {
    if (options.cutterRadius) return *options.cutterRadius;
    if (named != nullptr) return named->diameter / 2;
    file.warnings.push_back(fmt::format("It names no cutter, and is taken as CL data of a ball of diameter {}.",
                                        formatNumber(2 * options.assumedRadius)));
    return options.assumedRadius;
}

MachiningFile fromColumns(std::string_view text, const std::string& name, const MachiningFileOptions& options,
                          const Context& context) {
    MachiningFile file;
    auto [runs, directions] = readColumns(text, name, context);
    file.data.runs = std::move(runs);
    if (options.kind == DataKind::Contacts && !directions) throw InputError(name + ": CC data needs normals, i j k");
    file.data.contacts = directions && options.kind != DataKind::Locations;
    if (!file.data.contacts) raiseToCentres(file.data, radiusFor(options, nullptr, file));
    return file;
}

/// The number of the tool whose passes describe the surface.
int busiestBall(const ProgramReading& reading, bool anyShape, MachiningFile& file) {
    std::map<int, std::size_t> moves;
    for (const Block& block : reading.program.blocks)
        if (block.move.kind != MoveKind::Rapid) ++moves[block.tool];
    if (moves.empty()) throw InputError("it has no feed moves");
    const bool several = moves.size() > 1;
    std::erase_if(moves, [&](const auto& entry) {
        const auto cutter = reading.cutters.find(entry.first);
        return !anyShape && cutter != reading.cutters.end() && cutter->second.shape != ToolShape::Ball;
    });
    if (moves.empty()) throw InputError("it has no passes of a ball cutter, and only those give the surface");
    const int number = std::ranges::max_element(moves, {}, [](const auto& entry) { return entry.second; })->first;
    if (several) file.warnings.push_back(fmt::format("Of its tools, only the passes of T{} are used.", number));
    return number;
}

/// From the contacts that the file gives beside the tips.
void addGivenContacts(const ProgramReading& reading, int tool, double radius, MachiningData& data) {
    data.runs.emplace_back();
    for (std::size_t i = 0; i < reading.contacts.size(); ++i) {
        const Block& block = reading.program.blocks[i];
        const auto& [point, given] = reading.contacts[i];
        const bool touches = block.tool == tool && (point || given);
        if (!data.runs.back().empty() && (!touches || block.move.kind == MoveKind::Rapid)) data.runs.emplace_back();
        if (!touches) continue;
        const Vec3 centre = block.move.to + radius * block.move.axis;
        const Vec3 normal = given ? *given : Vec3((centre - *point).normalized());
        data.runs.back().push_back({point.value_or(centre - radius * normal), normal});
    }
}

void addFeedRuns(const ProgramReading& reading, int tool, MachiningData& data) {
    constexpr double kArcDeviation = 0.0005;
    std::optional<Contact> start;
    bool running = false;
    Pass chords;
    for (std::size_t i = 0; i < reading.program.blocks.size(); ++i) {
        const Block& block = reading.program.blocks[i];
        const bool feeds = block.tool == tool && block.move.kind != MoveKind::Rapid && block.located &&
                           !reading.sources[i].approach && start;
        if (feeds) {
            if (!running) data.runs.push_back({*start});
            chords.clear();
            appendChords(block.from, block.move, kArcDeviation, chords);
            for (const Vec3& point : chords) data.runs.back().push_back({point, block.move.axis});
        }
        running = feeds;
        start = {block.move.to, block.move.axis};
    }
}

MachiningFile fromProgram(std::string text, const MachiningFileOptions& options, const Context& context) {
    const ProgramReading reading = readProgram(std::move(text), {}, context);
    MachiningFile file;
    const int tool = busiestBall(reading, options.cutterRadius || options.kind == DataKind::Contacts, file);
    const Tool* const named = reading.cutters.contains(tool) ? &reading.cutters.at(tool) : nullptr;
    if (options.kind != DataKind::Locations && !reading.contacts.empty()) {
        addGivenContacts(reading, tool, radiusFor(options, named, file), file.data);
        file.data.contacts = file.data.runs.size() > 1 || !file.data.runs[0].empty();
        if (file.data.contacts) return file;
    }
    addFeedRuns(reading, tool, file.data);
    const bool leans = std::ranges::any_of(reading.program.blocks, [](const Block& b) { return b.move.axis.z() < 1; });
    file.data.contacts = options.kind == DataKind::Contacts ||
                         (options.kind == DataKind::AsInFile && named == nullptr && !options.cutterRadius && leans);
    if (!file.data.contacts) raiseToCentres(file.data, radiusFor(options, named, file));
    return file;
}

}  // namespace

MachiningFile readMachiningData(const std::filesystem::path& path, const MachiningFileOptions& options,
                                const Context& context) {
    std::string text = readText(path);
    if (hasColumns(text)) return fromColumns(text, path.string(), options, context);
    try {
        return fromProgram(std::move(text), options, context);
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", path.string(), error.what()));
    }
}

}  // namespace burin
