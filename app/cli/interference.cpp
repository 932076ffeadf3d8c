#include "core/compound/interference.h"

#include <fmt/format.h>

#include "app/cli/program_options.h"
#include "core/base/error.h"
#include "core/base/number.h"
#include "core/contact/tool.h"
#include "core/document/tool_library.h"
#include "core/io/mesh/compound_file.h"

namespace burin::cli {
namespace {

nlohmann::ordered_json pointsAsJson(std::span<const Vec3> points) {
    std::vector<std::array<double, 3>> rounded;
    for (const Vec3& point : points) {
        const Vec3 p = (point.array() * 1e6).round() / 1e6;
        rounded.push_back({p.x(), p.y(), p.z()});
    }
    return rounded;
}

nlohmann::ordered_json stepsAsJson(const StudiedPass& pass) {
    Pass contacts, normals;
    for (const ContactPoint& contact : pass.contacts) {
        contacts.push_back(contact.position);
        normals.push_back(contact.normal);
    }
    return {{"contacts", pointsAsJson(contacts)},
            {"normals", pointsAsJson(normals)},
            {"plain", pointsAsJson(pass.plain)},
            {"mended", pointsAsJson(pass.mended)},
            {"arcs", pass.arcs.size()},
            {"crossings", pass.crossings},
            {"detours", pass.detours}};
}

Report reportOnStudy(const InterferenceStudy& study) {
    Report report;
    auto found = nlohmann::ordered_json::array(), passes = found;
    std::array<int, 3> counts{};
    std::array<double, 3> deepest{};
    std::size_t arcs = 0;
    for (const StudiedPass& pass : study.passes) {
        for (const Interference& each : pass.interferences) {
            ++counts[int(each.kind)];
            deepest[int(each.kind)] = std::max(deepest[int(each.kind)], each.depth);
            found.push_back({{"kind", nameOf(each.kind)},
                             {"depth_mm", std::round(each.depth * 1e4) / 1e4},
                             {"position", pointsAsJson({&each.position, 1})[0]},
                             {"solid", each.solid},
                             {"pass", passes.size()},
                             {"first", each.first},
                             {"last", each.last}});
        }
        passes.push_back(stepsAsJson(pass));
        arcs += pass.arcs.size();
    }
    report.json = {{"tolerance", study.tolerance}, {"interferences", std::move(found)}, {"passes", std::move(passes)}};
    for (int kind = 0; kind < 3; ++kind)
        report.text += fmt::format("{:8}{:5} on the plain path, up to {} mm deep\n", nameOf(InterferenceKind(kind)),
                                   counts[kind], formatNumber(deepest[kind], 3));
    report.text += fmt::format("{} passes repaired to within {} mm, with {} arcs over convex edges",
                               study.passes.size(), formatNumber(study.tolerance), arcs);
    return report;
}

Report study(const Arguments& arguments, const Context& context) {
    const std::string& path = arguments.text("PART");
    if (!isCompoundFile(path))
        throw InputError(path + ": interference takes a .compound file; for a program on any part, use verify");
    const bool writes = arguments.has("--output");
    const Tool tool = toolNamedBy(arguments.text("--tool")).tool;
    if (arguments.all("--tool").size() > 1 ||
        (writes ? tool.shape != ToolShape::Ball : tool != Tool{.diameter = tool.diameter}))
        throw InputError("--tool: interference takes a plain ball:D");
    InterferenceParameters parameters{.radius = tool.diameter / 2, .followsOutlines = true};
    if (arguments.has("--scallop")) parameters.stepover = stepoverFor(tool, arguments.number("--scallop"));
    if (arguments.has("--stepover")) parameters.stepover = arguments.number("--stepover");
    if (arguments.has("--step")) parameters.step = arguments.number("--step");
    const CompoundSurface surface = readCompound(path);
    Report found;
    try {
        found = reportOnStudy(studyInterference(surface, parameters, context.stage(0, writes ? 0.4 : 1)));
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", path, error.what()));
    }
    if (!writes) return found;
    Job job = jobForPart(arguments);
    addOperations(arguments, "compound", job);
    job.operations[0].parameters.set("stepover", parameters.stepover);
    job.operations[0].parameters.set("step", parameters.step);
    Report report = writeProvenProgram(arguments, std::move(job), context.stage(0.4, 1));
    report.json.update(found.json);
    report.text = found.text + "\n" + report.text;
    return report;
}

}  // namespace

Command interferenceCommand() {
    std::vector<Option> options{{"PART", "A .compound file.", Option::Count::Required},
                                {"--stepover", "Between passes, which run along X. [2]"},
                                {"--step", "Between contact points. [1]"}};
    addOperationOptions(options, {"compound"});
    std::ranges::find(options, "-o,--output", &Option::names)->count = Option::Count::Optional;
    return {"interference",
            "Show where the plain offset path on a compound surface gouges, and write the repaired path.", options,
            study};
}

}  // namespace burin::cli
