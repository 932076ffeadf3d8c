#include "core/document/compound_part.h"

#include "core/io/mesh/compound_file.h"

namespace burin {

std::optional<CompoundSurface> compoundOf(const Job& job) {
    const std::string file = textOf(job.part.get("file"));
    if (!isCompoundFile(file)) return std::nullopt;
    return job.part.isSet("compound") ? parseCompound(job.part.text("compound"), file) : readCompound(file);
}

Job withCompound(Job job, const CompoundSurface& surface) {
    job.part.set("compound", compoundText(surface));
    return job;
}

}  // namespace burin
