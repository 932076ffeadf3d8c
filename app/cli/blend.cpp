#include <fmt/format.h>

#include "app/cli/program_options.h"
#include "app/cli/verdict_report.h"
#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/number.h"
#include "core/document/job_file.h"
#include "core/document/job_inputs.h"
#include "core/io/mesh/mesh_file.h"
#include "core/operations/blend.h"
#include "core/pipeline/apt_export.h"
#include "core/pipeline/setup_model.h"

namespace burin::cli {
namespace {

Job blendJob(const Arguments& arguments) {
    if (arguments.all("--tool").size() > 1) throw InputError("a blend takes one --tool");
    Job job;
    addOperations(arguments.renamed("--radius", ""), "blend", job);
    applyOptions(arguments, job.output);
    Parameters& parameters = job.operations[0].parameters;
    const std::vector<std::string_view> radii = split(arguments.text("--radius"), ':');
    if (radii.empty() || radii.size() > 2) throw InputError("--radius must be R, or R:R_AT_END");
    for (std::size_t i = 0; i < radii.size(); ++i) {
        try {
            parameters.parse(i == 0 ? "radius" : "end_radius", radii[i]);
        } catch (const InputError& error) {
            throw InputError(fmt::format("--radius: {}", error.what()));
        }
    }
    if (parameters.isSet("third_at")) parameters.parse("third_source", "area");
    if (!parameters.text("third_paint").empty()) parameters.parse("third_source", "paint");
    for (const auto& [key, name] : {std::pair<std::string, std::string>("first", "A"), {"second", "B"}}) {
        const std::string file = std::filesystem::absolute(arguments.text(name)).string();
        const bool painted = !parameters.text(key + "_paint").empty(), area = painted || parameters.isSet(key + "_at");
        if (painted && parameters.isSet(key + "_at"))
            throw InputError(fmt::format("give --{0}-at or --{0}-paint, not both", key));
        if (area && job.part.isSet("file") && job.part.text("file") != file)
            throw InputError("two areas must be of one mesh: give the same file for A and B");
        parameters.set(key + "_source", std::string(painted ? "paint" : area ? "area" : "file"));
        if (area)
            job.part.set("file", file);
        else
            parameters.set(key, file);
    }
    for (const char* const output : {"--output", "--mesh", "--joined"})
        if (arguments.has(output)) refuseOverwritingInputs(job, arguments.text(output), output);
    return job;
}

Report writeBlendData(const Arguments& arguments, const Job& job, const SetupModel& model, const Context& context) {
    const std::string& output = arguments.text("--output");
    const BlendData data = aptOfBlend(job, model, exportFormOf(output), context);
    if (arguments.has("--save-job")) saveJob(job, arguments.text("--save-job"));
    Report report{.messages = data.warnings};
    report.json = {
        {"moves", data.moves}, {"gouge_mm", std::round(data.proof.gouge * 1e6) / 1e6}, {"safe", data.proof.safe()}};
    if (!data.proof.safe()) {
        report.status = 1;
        report.messages.push_back("burin-cli: the path is unsafe and was not written. " +
                                  describe(data.proof.findings[0]));
        addVerdict(data.proof, report);
        return report;
    }
    writeFileAtomically(output, data.text);
    report.text = fmt::format("{}: {} points; proven to cut no deeper than {} mm into the surfaces", output, data.moves,
                              formatNumber(data.proof.gouge, 5));
    return report;
}

Report runBlend(const Arguments& arguments, const Context& context) {
    Job job = blendJob(arguments);
    const bool program = exportFormOf(arguments.text("--output")) == ExportForm::Gcode;
    if (!program && arguments.has("--sheet")) throw InputError("--sheet needs an NC program, not APT data");
    if (!program && !arguments.has("--arcs")) job.output.set("arcs", false);
    const Workpiece workpiece = loadWorkpiece(job, context.stage(0, 0.05));
    const SetupModel model(job, workpiece, context.stage(0.05, 0.4, "Blending"));
    const Context rest = context.stage(0.4, 1, "Cutting the blend");
    Report report = program ? writeProvenProgram(arguments, job, rest) : writeBlendData(arguments, job, model, rest);

    const BlendShape& shape = blendIn(model.shapeOf(0));
    const char* const side = shape.blends.list[0].offset > 0 ? "concave" : "convex";
    const auto corners = std::size_t(std::ranges::count_if(shape.blends.list, &Blend::corner));
    report.json["blends"] = shape.blends.list.size() - corners;
    report.json["corners"] = corners;
    report.json["side"] = side;
    for (const Blend& blend : shape.blends.list) {
        if (blend.corner) continue;
        report.json["spines"].push_back(
            {{"closed", blend.closed}, {"length", std::round(spineLength(blend) * 1e4) / 1e4}});
        report.text += fmt::format("\n{} blend, with {} spine of {} mm", side, blend.closed ? "a closed" : "an open",
                                   formatNumber(spineLength(blend), 2));
    }
    if (report.status != 0) return report;
    if (arguments.has("--mesh")) writeStl(blendMeshOf(job, shape.blends), arguments.text("--mesh"));
    if (arguments.has("--joined")) writeStl(shape.solid, arguments.text("--joined"));
    return report;
}

}  // namespace

Command blendCommand() {
    std::vector<Option> options{{"A", "APT, G-code, columns of x y z [i j k], or a mesh.", Option::Count::Required},
                                {"B", "The other surface, in any of those forms.", Option::Count::Required},
                                {"--radius", "The radius of the blend, or R:R_AT_END.", Option::Count::Required},
                                {"--mesh", "Also write the blend as STL."},
                                {"--joined", "Also write the blend together with the two surfaces, as STL."}};
    addOperationOptions(options, {"blend"});
    std::erase_if(options, [](const Option& option) {
        return option.names == "--first" || option.names == "--second" || option.names.ends_with("-source");
    });
    return {"blend", "Write the proven path of a fillet or a round between two surfaces.", options, runBlend};
}

}  // namespace burin::cli
