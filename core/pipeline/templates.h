// Operations and whole jobs that are kept for the next part.
#pragma once
#include <filesystem>

#include "core/document/job.h"

namespace burin {

/// The job without what belongs to its part: files, places, heights and areas. With `operation`, only that and its
/// tool.
Job templateOf(Job job, std::optional<std::size_t> operation = std::nullopt);

/// Appends the template's operations, and the tools and set-ups that the job lacks for them. A job without
/// operations also takes its stock, its vice, its machine and its post, if the template is a whole job's.
Job withTemplate(Job job, const Job& pattern);

/// Those in the user's data folder, sorted.
std::vector<std::string> templateNames();
/// Throws InputError for a name that is empty or is no file's.
std::filesystem::path templatePath(std::string_view name);
void keepTemplate(const Job& pattern, std::string_view name);

}  // namespace burin
