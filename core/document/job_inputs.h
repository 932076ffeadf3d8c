#pragma once
#include <filesystem>

#include "core/document/job.h"

namespace burin {

/// Throws InputError when writing `written` to `output` would replace a file that the job reads. An imported program
/// is the exception, as it may be repaired in place.
void refuseOverwritingInputs(const Job& job, const std::filesystem::path& output, std::string_view written);

}  // namespace burin
