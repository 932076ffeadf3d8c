#include "app/cli/program_options.h"
#include "core/base/error.h"

namespace burin::cli {
namespace {

/// After a larger ball, a further tool finishes only what that one left.
void makeRestFinishing(Job& job) {
    for (std::size_t i = 1; i < job.operations.size(); ++i) {
        const auto toolOfOperation = [&](std::size_t k) { return toolNumbered(job, toolNumberOf(job.operations[k])); };
        const Tool before = toolOfOperation(i - 1);
        if (before.shape == ToolShape::Ball && before.diameter > toolOfOperation(i).diameter)
            job.operations[i].parameters.set("rest_of", before.diameter);
    }
}

Report finish(const Arguments& arguments, const Context& context) {
    const OperationKind& kind = strategyIn(arguments, &OperationKind::finishes);
    if (arguments.has("--scallop") && arguments.has("--stepover"))
        throw InputError("give --scallop or --stepover, not both");
    Job job = jobForPart(arguments);
    // Every strategy takes --scallop and --stepover: one that works by levels steps down, and a single pass needs
    // neither.
    const Parameters declared(kind.parameters);
    if (!declared.declares("scallop"))
        addOperations(arguments.renamed("--scallop", "").renamed("--stepover", ""), kind.key, job);
    else if (!declared.declares("stepover") && !arguments.has("--stepdown"))
        addOperations(arguments.renamed("--stepover", "--stepdown"), kind.key, job);
    else
        addOperations(arguments, kind.key, job);
    if (declared.declares("rest_of")) makeRestFinishing(job);
    return writeProvenProgram(arguments, std::move(job), context);
}

}  // namespace

Command finishCommand() {
    std::vector<Option> options = partOptions();
    options.push_back({"--strategy", strategiesWith(&OperationKind::finishes) + ". [auto]"});
    for (const OperationKind& kind : operationKinds())
        if (kind.finishes) addKindOptions(options, kind);
    addOperationOptions(options, {});
    return {"finish", "Write a proven finishing program. A smaller --tool after a ball cuts only what that one left.",
            options, finish};
}

}  // namespace burin::cli
