#include "app/cli/inspection_options.h"

namespace burin::cli {

Command verifyCommand() {
    return {"verify", "Check G-code or APT from any CAM system against the part, the stock and the fixtures.",
            inspectionOptions(), [](const Arguments& arguments, const Context& context) {
                const InspectionInput input = loadInspectionInput(arguments, context.stage(0, 0.3));
                const Verdict inspection =
                    verify(input.reading, input.scene, context.stage(0.3, 1, "Checking the program"));
                return inspectionReport(inspection, input.reading, input.workpiece);
            }};
}

}  // namespace burin::cli
