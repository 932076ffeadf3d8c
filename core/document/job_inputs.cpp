#include "core/document/job_inputs.h"

#include "core/base/file.h"
#include "core/pipeline/imported.h"

namespace burin {

void refuseOverwritingInputs(const Job& job, const std::filesystem::path& output, std::string_view written) {
    const auto keep = [&](const Parameters& parameters, std::string_view role, std::string_view spared = {}) {
        for (const ParameterSpec& spec : parameters.specs())
            if (spec.type == ParameterType::Path && spec.key != spared)
                refuseOverwriting(output, written, textOf(parameters.get(spec.key)), role);
    };
    keep(job.part, "the part");
    keep(job.output, "the post");
    for (const Parameters& fixture : job.fixtures) keep(fixture, "a fixture");
    for (const Operation& operation : job.operations)
        keep(operation.parameters, "an input of " + operation.parameters.text("name"),
             operation.kind == importedKind().key ? "file" : "");
}

}  // namespace burin
