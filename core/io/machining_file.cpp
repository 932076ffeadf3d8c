#include "core/io/machining_file.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/number.h"
#include "core/io/mesh_file.h"
#include "core/io/program_file.h"
#include "core/io/text.h"

namespace burin {
namespace {

/// Commas part the columns only where nothing else does, or where blanks or decimal points come with them.
void splitColumns(std::string_view line, std::vector<std::string_view>& words) {
    const bool commas = line.find(';') == std::string_view::npos &&
                        (line.find_first_of(" \t") == std::string_view::npos ||
                         line.find('.') != std::string_view::npos || line.find(", ") != std::string_view::npos);
    const std::string_view separators = commas ? " \t\"," : " \t\";";
    words.clear();
    for (std::size_t begin = line.find_first_not_of(separators); begin != std::string_view::npos;) {
        const std::size_t end = line.find_first_of(separators, begin);
        words.push_back(line.substr(begin, end - begin));
        begin = line.find_first_not_of(separators, end);
    }
}

bool isRowOfNumbers(std::string_view line) {
    return line.find_first_not_of("0123456789+-.,;eE \t\"") == std::string_view::npos &&
           line.find_first_of(",; \t") != std::string_view::npos &&
           line.find_first_of("0123456789") != std::string_view::npos;
}

/// A title and headings may come first. In APT, such a row would continue a record.
bool hasColumns(std::string_view text) {
    TextReader reader(text, "", '#');
    for (int line = 0; line < 6 && reader.nextLine() && !reader.rest().ends_with('$'); ++line)
        if (isRowOfNumbers(reader.rest())) return true;
    return false;
}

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
    std::vector<ContactRun>& runs = file.data.runs;
    TextReader reader(text, name, '#');
    std::vector<std::string_view> words;
    std::size_t columns = 0;
    for (std::size_t rows = 0, lastLine = 0; reader.nextLine();) {
        if (++rows % 4096 == 0) context.report(reader.shareRead());
        splitColumns(reader.rest(), words);
        if (words.empty() || (columns == 0 && !isRowOfNumbers(reader.rest()))) continue;
        if (columns == 0) columns = words.size();
        if (words.size() != columns || (columns != 3 && columns != 6))
            reader.fail(
                fmt::format("it has {} columns; every line must have x y z, or every line x y z i j k", words.size()));
        if (runs.empty() || (reader.lineNumber() > lastLine + 1 && runs.back().size() > 1)) runs.emplace_back();
        lastLine = reader.lineNumber();
        Contact& contact = runs.back().emplace_back();
        for (std::size_t k = 0; k < columns; ++k)
            (k < 3 ? contact.point : contact.normal)[int(k % 3)] = reader.number(words[k], "a number");
        if (contact.point.norm() > kMaxCoordinate) reader.fail("the point is too far from the origin");
        if (!(contact.normal.norm() > 1e-6 && contact.normal.norm() < kMaxCoordinate))
            reader.fail("the direction i j k has no usable length");
        contact.normal.normalize();
    }
    // In a file with a blank line after every row, blank lines mean nothing.
    if (std::ranges::all_of(runs, [](const ContactRun& run) { return run.size() <= 2; })) {
        for (std::size_t i = 1; i < runs.size(); ++i) runs[0].insert(runs[0].end(), runs[i].begin(), runs[i].end());
        runs.resize(1);
    }
    if (options.kind == DataKind::Contacts && columns == 3) throw InputError(name + ": CC data needs normals, i j k");
    file.data.contacts = columns == 6 && options.kind != DataKind::Locations;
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
