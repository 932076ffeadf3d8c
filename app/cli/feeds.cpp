#include <fmt/format.h>

#include "app/cli/inspection_options.h"
#include "app/cli/verdict_report.h"
#include "core/base/file.h"
#include "core/base/number.h"
#include "core/document/job_machine.h"
#include "core/pipeline/machine_use.h"
#include "core/verify/program_feeds.h"

namespace burin::cli {
namespace {

Report rewriteFeeds(const Arguments& arguments, const Context& context) {
    const std::string& output = arguments.text("--output");
    refuseOverwriting(output, "the new program", arguments.text("PART"), "the part");
    refuseOverwriting(output, "the new program", arguments.text("PROGRAM"), "the original");
    for (const std::string& fixture : arguments.all("--fixture"))
        refuseOverwriting(output, "the program", fixture, "a fixture");
    Job job = jobForPart(arguments);
    applyOptions(arguments, job.output);
    const auto minutesFor = [&](const ProgramReading& reading) {
        return std::round(100 * minutesOf(reading.program.blocks, job, context.stage(1, 1))) / 100;
    };
    const InspectionInput input = loadInspectionInput(arguments, context.stage(0, 0.2));
    const Verdict before = verify(input.reading, input.scene, context.stage(0.2, 0.45, "Checking the program"));
    const ProgramReading fed = withFeedsByLoad(input.reading, input.scene, machineLimitsOf(job).topFeed, input.options,
                                               context.stage(0.45, 0.75, "Setting the feeds"));
    const Verdict after = verify(fed, input.scene, context.stage(0.75, 1, "Checking the new program"));

    Report report = inspectionReport(after, fed, input.workpiece);
    report.json["minutes_before"] = minutesFor(input.reading);
    report.json["minutes"] = minutesFor(fed);
    report.json["overloads_before"] = nlohmann::ordered_json::array();
    for (const auto* const list : {&before.proof.findings, &before.proof.cautions}) {
        for (const Finding& finding : *list) {
            if (finding.kind != FindingKind::Breaks && finding.kind != FindingKind::Power &&
                finding.kind != FindingKind::Bends)
                continue;
            report.json["overloads_before"].push_back(jsonOf(finding));
            report.messages.push_back("In the original: " + describe(finding));
        }
    }
    if (!after.proof.safe()) {
        report.messages.push_back(fmt::format("burin-cli: {} was not written, as feeds do not repair this: {}", output,
                                              titleOf(after.proof.findings[0].kind)));
        return report;
    }
    writeFileAtomically(output, fed.program.text);
    report.text = fmt::format("{}: {} min, from {} min. {}", output, formatNumber(minutesFor(fed), 2),
                              formatNumber(minutesFor(input.reading), 2), report.text);
    return report;
}

}  // namespace

Command feedsCommand() {
    std::vector<Option> options = inspectionOptions();
    addOptions(options, {&Job().output.spec("top_feed"), 1});
    options.push_back({"-o,--output", "The program to write.", Option::Count::Required});
    return {"feeds", "Rewrite the F words of a program by the cutter's load, and prove the result.", options,
            rewriteFeeds};
}

}  // namespace burin::cli
