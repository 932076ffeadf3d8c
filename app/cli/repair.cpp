#include "core/verify/program_repair.h"

#include <fmt/format.h>

#include "app/cli/inspection_options.h"
#include "core/base/error.h"
#include "core/base/file.h"

namespace burin::cli {

Command repairCommand() {
    std::vector<Option> options = inspectionOptions();
    options.push_back({"-o,--output", "The repaired program to write.", Option::Count::Required});
    return {
        "repair", "Move the faulty moves of a program clear, keep the rest of its text, and prove the result.", options,
        [](const Arguments& arguments, const Context& context) {
            const std::string& output = arguments.text("--output");
            refuseOverwriting(output, "the program", arguments.text("PART"), "the part");
            for (const std::string& fixture : arguments.all("--fixture"))
                refuseOverwriting(output, "the program", fixture, "a fixture");
            InspectionInput input = loadInspectionInput(arguments, context.stage(0, 0.2));
            const Repair mended = repair(std::move(input.reading), input.scene, input.options,
                                         context.stage(0.2, 1, "Repairing the program"));
            const bool safe = mended.inspection.proof.safe();
            // Lines are those of a file that the user has: the new one, or else the old.
            Report report = inspectionReport(safe ? mended.inspection : mended.before, mended.reading, input.workpiece);
            report.json["repaired"] = safe ? mended.stretches : 0;
            if (safe) {
                writeFileAtomically(output, mended.reading.program.text);
                report.text = fmt::format("{}: stretches replaced: {}. {}", output, mended.stretches, report.text);
            } else {
                report.messages.push_back(fmt::format("burin-cli: {} was not written, as this cannot be repaired: {}",
                                                      output, titleOf(mended.inspection.proof.findings[0].kind)));
            }
            return report;
        }};
}

}  // namespace burin::cli
