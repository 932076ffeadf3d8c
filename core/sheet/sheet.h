// The set-up sheet: what the operator needs to know to run a job's program. It is made without a display.
#pragma once
#include "core/pipeline/compute.h"

namespace burin {

enum class SheetForm { Pdf, Html };

/// By the extension. Throws InputError for one that is neither.
SheetForm sheetFormOf(const std::filesystem::path& path);

struct SheetSettings {
    SheetForm form = SheetForm::Pdf;
    std::string title;              ///< The part's name when empty.
    std::filesystem::path program;  ///< As given to `exportProgram`; may be empty.
    std::string date;               ///< Today's when empty.
};

/// The bytes of the sheet's file; the HTML holds its own pictures. Lengths are in the program's unit. Throws InputError
/// when `result` is stale for `job`. An unsafe program's sheet says so.
std::string setupSheet(const Job& job, const Workpiece& workpiece, const JobResult& result,
                       const SheetSettings& settings, const Context& context = {});

}  // namespace burin
