#include "app/cli/part_options.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"

namespace burin::cli {
namespace {

std::string helpOf(const ParameterSpec& spec) {
    std::string help = spec.help;
    for (const Choice& choice : spec.choices)
        help += (&choice == spec.choices.data() ? " One of: " : ", ") + choice.key;
    if (!spec.choices.empty()) help += '.';
    return fmt::format("{} [{}]", help, spec.unset.empty() ? textOf(spec.initial) : spec.unset);
}

bool listed(std::initializer_list<std::string_view> keys, std::string_view key) {
    return std::ranges::find(keys, key) != keys.end();
}

}  // namespace

std::string flagOf(const ParameterSpec& spec) {
    std::string flag = "--" + spec.key;
    std::ranges::replace(flag, '_', '-');
    return flag;
}

void addOptions(std::vector<Option>& options, std::span<const ParameterSpec> specs,
                std::initializer_list<std::string_view> except) {
    for (const ParameterSpec& spec : specs)
        if (!listed(except, spec.key) && std::ranges::find(options, flagOf(spec), &Option::names) == options.end())
            options.push_back({flagOf(spec), helpOf(spec)});
}

void applyOptions(const Arguments& arguments, Parameters& parameters, std::initializer_list<std::string_view> except) {
    for (const ParameterSpec& spec : parameters.specs()) {
        const std::string flag = flagOf(spec);
        if (listed(except, spec.key) || !arguments.has(flag)) continue;
        try {
            parameters.parse(spec.key, arguments.text(flag));
        } catch (const InputError& error) {
            throw InputError(fmt::format("{}: {}", flag, error.what()));
        }
    }
}

std::vector<Option> partOptions() {
    const Job job;
    std::vector<Option> options{{"PART", job.part.spec("file").help, Option::Count::Required},
                                {"--origin", helpOf(job.setup.spec("origin")) + " Or the point itself, as x,y,z."}};
    addOptions(options, job.part.specs(), {"file", "compound"});
    addOptions(options, job.setup.specs(), {"origin_point", "safe_height", "clearance"});
    return options;
}

Job jobForPart(const Arguments& arguments) {
    Job job;
    if (arguments.text("PART").empty()) throw InputError("PART is empty");
    job.part.set("file", arguments.text("PART"));
    applyOptions(arguments, job.part);
    const bool byPoint = arguments.has("--origin") && arguments.text("--origin").find(',') != std::string::npos;
    applyOptions(arguments, job.setup, {byPoint ? "origin" : ""});
    if (byPoint) {
        job.setup.parse("origin", "point");
        job.setup.parse("origin_point", arguments.text("--origin"));
    }
    return job;
}

Workpiece loadPart(const Arguments& arguments, const Context& context) {
    return loadWorkpiece(jobForPart(arguments), context);
}

}  // namespace burin::cli
