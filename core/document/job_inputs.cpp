#include "core/document/job_inputs.h"

#include "core/base/file.h"

namespace burin {

void refuseOverwritingInputs(const Job& job, const std::filesystem::path& output, std::string_view written) {
    const auto keep = [&](const Parameters& parameters, std::string_view role) {
        for (const ParameterSpec& spec : parameters.specs())
            if (spec.type == ParameterType::Path && !spec.rewritable)
                refuseOverwriting(output, written, textOf(parameters.get(spec.key)), role);
    };
    keep(job.part, "the part");
    keep(job.output, "the post");
    for (const Parameters& fixture : job.fixtures) keep(fixture, "a fixture");
    for (const Operation& operation : job.operations)
        keep(operation.parameters, "an input of " + operation.parameters.text("name"));
}

}  // namespace burin
