#include "core/document/keys.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/document/job_machine.h"
#include "core/document/job_post.h"
#include "core/document/part_file.h"
#include "core/operations/blend_source.h"
#include "core/pipeline/compute.h"

namespace burin {
namespace {

std::string operationKey(const Job& job, const Operation& operation) {
    std::string key = operation.kind + '\n' + keyOf(operation.parameters);
    for (const Parameters& tool : job.tools)
        if (operation.kind == "imported" || tool.number("number") == operation.parameters.number("tool"))
            key += keyOf(tool);
    for (const Parameters& setup : job.setups)
        if (operation.parameters.declares("setup") && setup.get("number") == operation.parameters.get("setup"))
            key += keyOf(setup) + tableKeyOf(job);
    return key;
}

}  // namespace

std::string valueKey(const Parameters& parameters, std::string_view key) {
    std::string text = textOf(parameters.get(key));
    if (parameters.spec(key).type == ParameterType::Path && !text.empty()) {
        std::error_code absent;
        text += fmt::format("@{}@{}", std::filesystem::file_size(text, absent),
                            std::filesystem::last_write_time(text, absent).time_since_epoch().count());
    }
    return text + '\n';
}

std::string keyOf(const Parameters& parameters) {
    std::string key;
    for (const ParameterSpec& spec : parameters.specs())
        if (spec.key != "name") key += valueKey(parameters, spec.key);
    return key;
}

std::string sourceKeyOf(const Job& job) {
    const std::string key = valueKey(job.part, "file") + valueKey(job.part, "compound");
    return isCadFile(textOf(job.part.get("file"))) ? key + textOf(meshDeviationOf(job)) + '\n' : key;
}

std::string placementKeyOf(const Job& job) {
    std::string key = keyOf(job.part);
    if (isCadFile(textOf(job.part.get("file")))) key += valueKey(job.output, "tolerance");
    for (const char* const name : {"up", "turn", "origin", "origin_point"}) key += valueKey(job.setup, name);
    return job.setup.text("origin").starts_with("stock") ? key + keyOf(job.stock) : key;
}

bool hasStock(const Job& job) {
    const std::string& shape = job.stock.text("shape");
    if (shape != "auto") return shape != "roughed";
    return job.stock.isSet("box") || std::ranges::any_of(job.operations, [](const Operation& operation) {
               return operation.parameters.flag("enabled") && operationKind(operation.kind).startsFromStock;
           });
}

std::string inputKey(const Job& job, std::size_t operation) {
    if (operation >= job.operations.size()) return "";
    std::string key = keyOf(job.part) + keyOf(job.setup) + keyOf(job.stock) + valueKey(job.output, "tolerance") +
                      valueKey(job.output, "arcs") + precisionKeyOf(job) + (hasStock(job) ? "stock\n" : "roughed\n");
    for (const Parameters& fixture : job.fixtures) key += keyOf(fixture);
    for (const Operation& other : job.operations)
        if (joinsThePart(other)) key += operationKey(job, other);
    // Stock that earlier operations left shapes this one; without a part, all the pockets together shape the stock.
    // In a further set-up, so does the area that they finished.
    const Parameters& own = job.operations[operation].parameters;
    const bool follows = hasStock(job) || (own.declares("setup") && own.isSet("setup"));
    const std::size_t bearing = !job.part.isSet("file") ? job.operations.size() : follows ? operation : 0;
    for (std::size_t i = 0; i < bearing; ++i) key += operationKey(job, job.operations[i]);
    return key + operationKey(job, job.operations[operation]);
}

std::string programKey(const Job& job) {
    std::string key = keyOf(job.output);
    for (std::size_t i = 0; i < job.operations.size(); ++i)
        key += inputKey(job, i) + job.operations[i].parameters.text("name") + '\n';
    return key;
}

}  // namespace burin
