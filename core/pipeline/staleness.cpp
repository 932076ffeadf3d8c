#include "core/pipeline/staleness.h"

#include <fmt/format.h>

#include "core/document/job_post.h"
#include "core/document/keys.h"
#include "core/operations/registry.h"
#include "core/pipeline/job_stock.h"

namespace burin {
namespace {

std::string operationKey(const Job& job, const Operation& operation) {
    std::string key = operation.kind + '\n' + keyOf(operation.parameters);
    const bool usesAllTools = operationKind(operation.kind).wholeProgram;
    for (const Parameters& tool : job.tools)
        if (usesAllTools || numberOf(tool) == toolNumberOf(operation)) key += keyOf(tool);
    if (operation.kind == "walls" ||
        (operation.parameters.declares("feeds") && operation.parameters.text("feeds") == "load"))
        for (const char* const name :
             {"material", "specific_force", "force_exponent", "load_scale", "top_feed", "spindle_power"})
            key += valueKey(job.output, name);
    if (operation.parameters.declares("axis") && operation.parameters.text("axis") != "fixed")
        key += machineKeyOf(job) + valueKey(job.plan, "forbidden");
    key += valueKey(job.output, "head_body") + valueKey(job.output, "head_mesh");
    const std::optional<int> number = setupNumberOf(operation);
    for (const Parameters& setup : job.setups)
        if (numberOf(setup) == number) key += keyOf(setup) + tableKeyOf(job);
    return key;
}

/// What bears on every operation.
std::string commonKey(const Job& job) {
    const OutputSettings output = outputSettingsOf(job);
    std::string key = keyOf(job.part) + keyOf(job.setup) + keyOf(job.stock) + precisionKeyOf(job) +
                      fmt::format("{} {} {}\n", output.tolerance, output.arcs, hasStock(job));
    for (const Parameters& fixture : job.fixtures) key += keyOf(fixture);
    for (const Operation& other : job.operations)
        if (joinsThePart(other)) key += operationKey(job, other);
    return key;
}

}  // namespace

std::string inputKey(const Job& job, std::size_t operation) {
    if (operation >= job.operations.size()) return "";
    std::string key = commonKey(job);

    // Stock that earlier operations left shapes this one; without a part, all the pockets together shape the stock.
    // In a further set-up, so does the area that they finished.
    const bool follows = hasStock(job) || setupNumberOf(job.operations[operation]);
    const std::size_t bearing = partFileOf(job).empty() ? job.operations.size() : follows ? operation : 0;
    for (std::size_t i = 0; i < bearing; ++i) key += operationKey(job, job.operations[i]);
    return key + operationKey(job, job.operations[operation]);
}

std::string programKey(const Job& job) {
    std::string key = keyOf(job.output);
    if (!job.operations.empty()) key += commonKey(job);
    for (const Operation& operation : job.operations) key += operationKey(job, operation) + nameOf(operation) + '\n';
    return key;
}

}  // namespace burin
