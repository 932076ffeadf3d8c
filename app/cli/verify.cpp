#include "app/cli/inspection_options.h"
#include "core/base/file.h"
#include "core/sheet/findings_report.h"
#include "core/verify/part_frame.h"

namespace burin::cli {
namespace {

std::string reportOn(const InspectionInput& input, const Verdict& verdict, const SheetSettings& settings,
                     const Context& context) {
    Program program = input.reading.program;
    Proof proof = verdict.proof;
    intoPartFrame({}, program, proof);
    const LengthUnit unit = input.reading.sources[0].unit == 1 ? LengthUnit::Millimetre : LengthUnit::Inch;
    return findingsReport({*input.scene.part, program, proof, input.scene.tools, verdict.warnings, unit}, settings,
                          context);
}

Report check(const Arguments& arguments, const Context& context) {
    SheetSettings settings{.title = std::filesystem::path(arguments.text("PART")).filename().string(),
                           .program = arguments.text("PROGRAM")};
    const bool reports = arguments.has("--report");
    if (reports) {
        settings.form = sheetFormOf(arguments.text("--report"));
        refuseOverwriting(arguments.text("--report"), "the report", settings.program, "the program");
    }
    const InspectionInput input = loadInspectionInput(arguments, context.stage(0, 0.3));
    const Verdict verdict = verify(input.reading, input.scene, context.stage(0.3, 1, "Checking the program"));
    if (reports)
        writeFileAtomically(arguments.text("--report"), reportOn(input, verdict, settings, context.stage(1, 1)));
    return inspectionReport(verdict, input.reading, input.workpiece);
}

}  // namespace

Command verifyCommand() {
    std::vector<Option> options = inspectionOptions();
    options.push_back({"--report", "A .pdf or .html file to write the findings to, with pictures."});
    return {"verify", "Check a program from any CAM system against the part, the stock and the fixtures.", options,
            check};
}

}  // namespace burin::cli
