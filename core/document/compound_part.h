// A job's part as a compound surface. Edits are kept in the job, so they are undone and saved with it.
#pragma once
#include <optional>

#include "core/compound/compound_surface.h"
#include "core/document/job.h"

namespace burin {

/// As edited in the job, or else as in its file; nothing for another kind of part. Throws InputError.
std::optional<CompoundSurface> compoundOf(const Job& job);

/// The job with its part edited to `surface`. Throws InputError when that is not valid.
Job withCompound(Job job, const CompoundSurface& surface);

}  // namespace burin
