#include "core/document/keys.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/document/part_file.h"

namespace burin {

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
    const std::string key =
        valueKey(job.part, "file") + valueKey(job.part, "compound") + valueKey(job.part, "step_units");
    return isCadFile(textOf(job.part.get("file"))) ? key + textOf(meshDeviationOf(job)) + '\n' : key;
}

std::string placementKeyOf(const Job& job) {
    std::string key = keyOf(job.part);
    if (isCadFile(textOf(job.part.get("file")))) key += valueKey(job.output, "tolerance");
    for (const char* const name : {"up", "turn", "origin", "origin_point"}) key += valueKey(job.setup, name);
    return job.setup.text("origin").starts_with("stock") ? key + keyOf(job.stock) : key;
}

}  // namespace burin
