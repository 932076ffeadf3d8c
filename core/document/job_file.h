// The .burin file; docs/reference/job-file.md describes it.
#pragma once
#include <filesystem>
#include <functional>

#include "core/document/job.h"

namespace burin {

inline constexpr int kJobFormatVersion = 3;

/// Throws InputError with the file, the place and the cause. Unknown keys and newer versions are refused, not skipped.
/// `blankOperation` gives one of a kind with its defaults, or throws InputError; `loadJob` has that of the registry.
Job readJobFile(const std::filesystem::path& path, const std::function<Operation(std::string_view)>& blankOperation);

/// Atomic. Files that the job names are stored relative to it, so the folder can be moved.
void saveJob(const Job& job, const std::filesystem::path& path);

}  // namespace burin
