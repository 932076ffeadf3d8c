#include <fmt/format.h>

#include <chrono>

#include "app/cli/inspection_options.h"
#include "app/cli/program_options.h"
#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/number.h"
#include "core/document/job_file.h"
#include "core/io/mesh/mesh_file.h"
#include "core/pipeline/compute.h"
#include "core/pipeline/simulated.h"
#include "core/stock/simulation.h"
#include "core/verify/deviation.h"

namespace burin::cli {
namespace {

constexpr double kUsualRays = 400'000;

struct SimulatedWork {
    Job job;
    Workpiece workpiece;
    std::vector<Block> blocks;
    std::map<int, Tool> tools;
    std::vector<std::string> warnings;
};

SimulatedWork workOfJob(const Arguments& arguments, const Context& context) {
    for (const std::string name : {"PROGRAM", "--tool", "--units", "--scale", "--up", "--turn", "--origin"})
        if (arguments.has(name)) throw InputError(name + " does not go with a job, which has its own");
    SimulatedWork work{loadJob(arguments.text("PART"))};
    if (arguments.has("--stock")) {
        work.job.stock.parse("box", arguments.text("--stock"));
        if (!hasStock(work.job)) work.job.stock.parse("shape", "box");
    }
    work.workpiece = loadWorkpiece(work.job, context.stage(0, 0.1));
    work.blocks = computeJob(work.job, work.workpiece, context.stage(0.1, 1)).program.blocks;
    work.tools = toolsByNumber(work.job);
    return work;
}

SimulatedWork workOfProgram(const Arguments& arguments, const Context& context) {
    SimulatedWork work{jobForPart(arguments)};
    if (arguments.has("--stock")) work.job.stock.parse("box", arguments.text("--stock"));
    InspectionInput input = loadInspectionInput(arguments, context);
    work.workpiece = std::move(input.workpiece);
    work.blocks = std::move(input.reading.program.blocks);
    work.tools = input.scene.tools;
    work.warnings = input.reading.warnings;
    return work;
}

nlohmann::ordered_json placeAsJson(const Vec3& point) {
    const Vec3 p = (point.array() * 1e4).round() / 1e4;
    return {p.x(), p.y(), p.z()};
}

std::string placeAsText(const Vec3& p) {
    return fmt::format("X{} Y{} Z{}", formatNumber(p.x(), 3), formatNumber(p.y(), 3), formatNumber(p.z(), 3));
}

void reportProbes(const Arguments& arguments, const DexelStock& stock, const std::optional<Obstacles>& part,
                  Report& report) {
    for (const std::string& text : arguments.all("--point")) {
        const std::optional<std::vector<double>> numbers = parseNumbers(text);
        if (!numbers || numbers->size() != 3) throw InputError(fmt::format("--point: \"{}\" is not x,y,z", text));
        const Vec3 point(numbers->data());
        nlohmann::ordered_json probe = {{"point", *numbers}, {"in_stock", stock.contains(point)}};
        report.text += fmt::format("\n{}: {}", placeAsText(point), stock.contains(point) ? "material" : "air");
        if (const std::optional<Vec3> surface = stock.surfaceNear(point)) {
            probe["surface"] = placeAsJson(*surface);
            report.text += "; the surface is at " + placeAsText(*surface);
            if (part) {
                const double deviation = std::round(deviationAt(*surface, stock, *part) * 1e4) / 1e4;
                probe["deviation_mm"] = deviation;
                report.text += fmt::format(", {} mm {}", std::abs(deviation), deviation < 0 ? "gouged" : "left");
            }
        }
        report.json["probes"].push_back(probe);
    }
}

Report simulate(const Arguments& arguments, const Context& context) {
    if (arguments.has("--output") && extensionOf(arguments.text("--output")) != ".stl")
        throw InputError(arguments.text("--output") + ": the stock is written as .stl");
    if (arguments.has("--output"))
        refuseOverwriting(arguments.text("--output"), "the stock", arguments.text("PART"), "the part");
    const bool isJob = extensionOf(arguments.text("PART")) == ".burin";
    const SimulatedWork work = (isJob ? workOfJob : workOfProgram)(arguments, context.stage(0, 0.3));
    const auto [before, cell] = simulationStart(
        work.job, work.workpiece, arguments.has("--cell") ? std::optional(arguments.number("--cell")) : std::nullopt,
        kUsualRays, context.stage(0.3, 0.35, "Making the stock"));
    const int lastLine = arguments.has("--line") ? arguments.integer("--line", 0, 2'000'000'000) : 2'000'000'000;
    const auto moves =
        std::size_t(std::ranges::find_if(work.blocks, [&](const Block& block) { return block.line > lastLine; }) -
                    work.blocks.begin());

    const auto start = std::chrono::steady_clock::now();
    const DexelStock stock =
        Simulation(work.blocks, work.tools, before, {cell, 0}).at(double(moves), context.stage(0.35, 0.6, "Cutting"));
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    const double removed = before.volume() - stock.volume();

    Report report{.messages = work.workpiece.warnings};
    report.messages.insert(report.messages.end(), work.warnings.begin(), work.warnings.end());
    report.json = {{"moves", moves},
                   {"cell_mm", cell},
                   {"volume_mm3", stock.volume()},
                   {"removed_mm3", removed},
                   {"seconds", seconds.count()}};
    report.text = fmt::format("{} moves at a cell of {} mm: {} mm³ removed, {} mm³ remain", moves, formatNumber(cell),
                              formatNumber(removed, 1), formatNumber(stock.volume(), 1));
    if (const std::optional<double> skin = roughedSkinOf(work.job, work.workpiece)) {
        report.json["roughed_skin_mm"] = *skin;
        report.text +=
            fmt::format("\nno stock is given, so it began as the part roughed to {} mm", formatNumber(*skin));
    }
    const TriangleMesh mesh = meshOf(stock, context.stage(0.6, 0.7, "Meshing"));
    std::optional<Obstacles> part;
    if (work.workpiece.surface) {
        part.emplace(work.workpiece.surface->mesh(), TriangleMesh(), context);
        const DeviationMap map = deviationMap(mesh.vertices, stock, *part, true, context.stage(0.7, 1, "Comparing"));
        for (const auto& [name, depth, place] :
             {std::tuple("gouged", map.gouged, map.gougedAt), {"left", map.left, map.leftAt}}) {
            report.json[fmt::format("{}_mm", name)] = std::round(depth * 1e4) / 1e4;
            if (depth == 0) continue;
            report.json[fmt::format("{}_at", name)] = placeAsJson(place);
            report.text += fmt::format("\nmost {}: {} mm at {}", name, formatNumber(depth, 4), placeAsText(place));
        }
    }
    reportProbes(arguments, stock, part, report);
    if (arguments.has("--output")) {
        if (mesh.triangles.empty()) throw InputError(arguments.text("--output") + ": nothing is left of the stock");
        writeStl(mesh, arguments.text("--output"), context.stage(1, 1, "Writing"));
    }
    return report;
}

}  // namespace

Command simulateCommand() {
    std::vector<Option> options = partOptions();
    options.front().help = "A .burin job, or the part that PROGRAM cuts.";
    options.push_back({"PROGRAM", "G-code or APT."});
    options.push_back(toolOption());
    options.push_back(
        {"--stock", "The stock's corners, x0,y0,z0,x1,y1,z1. [The job's, or the part as already roughed]"});
    options.push_back({"--cell", "The distance between rays. [From the stock's size]"});
    options.push_back({"--line", "Stop after this line of the program."});
    options.push_back({"--point", "Probe the stock at x,y,z.", Option::Count::Repeated});
    options.push_back({"-o,--output", "The STL file to write what is left to."});
    return {"simulate", "Cut the stock with a job or a program, and compare what is left with the part.", options,
            simulate};
}

}  // namespace burin::cli
