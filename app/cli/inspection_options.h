// What the commands that check a program from elsewhere share.
#pragma once
#include "app/cli/part_options.h"
#include "core/nc/read/gcode_reader.h"
#include "core/verify/verify.h"

namespace burin::cli {

/// PART, PROGRAM, and the flags for tools, stock, fixtures and the machine.
std::vector<Option> inspectionOptions();

/// The scene points into the workpiece.
struct InspectionInput {
    Workpiece workpiece;
    GcodeOptions options;
    ProgramReading reading;
    VerifyScene scene;
};

InspectionInput loadInspectionInput(const Arguments& arguments, const Context& context);

/// The findings as JSON and as text, with the status 1 when there are any.
Report inspectionReport(const Verdict& inspection, const ProgramReading& reading, const Workpiece& workpiece);

}  // namespace burin::cli
