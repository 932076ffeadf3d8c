// The .burin file; docs/job-file.md describes it.
#pragma once
#include <filesystem>

#include "core/document/job.h"

namespace burin {

inline constexpr int kJobFormatVersion = 2;

/// Throws InputError with the file, the place and the cause. Unknown keys and newer versions are refused, not skipped.
Job loadJob(const std::filesystem::path& path);

/// Atomic. Files that the job names are stored relative to it, so the folder can be moved.
void saveJob(const Job& job, const std::filesystem::path& path);

}  // namespace burin
