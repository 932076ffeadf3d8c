#include "app/cli/part_options.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/document/job_post.h"
#include "core/document/machine_file.h"
#include "core/pipeline/fixtures.h"

namespace burin::cli {
namespace {

std::string helpOf(const ParameterSpec& spec) {
    std::string help = spec.help;
    for (const Choice& choice : spec.choices)
        help += (&choice == spec.choices.data() ? " One of: " : ", ") + choice.key;
    if (spec.key == "machine") help += "; or a saved machine's name, or a .machine file";
    if (spec.key == "post") help += "; or the path of a post file";
    if (!spec.choices.empty()) help += '.';
    return fmt::format("{} [{}]", help, spec.unset.empty() ? textOf(spec.initial) : spec.unset);
}

/// Other flags take true or false, as they were released.
Option optionOf(const ParameterSpec& spec) {
    if (spec.key != "tool_files") return {flagOf(spec), helpOf(spec)};
    return {flagOf(spec), spec.help + " --tool-files=false overrides a job that says so.", Option::Count::Switch};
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
            options.push_back(optionOf(spec));
}

void applyOptions(const Arguments& arguments, Parameters& parameters, std::initializer_list<std::string_view> except) {
    const auto apply = [&](const ParameterSpec& spec) {
        const std::string flag = flagOf(spec);
        if (listed(except, spec.key) || !arguments.has(flag)) return;
        try {
            if (spec.key == "machine")
                chooseMachine(parameters, arguments.text(flag));
            else if (spec.key == "post" || spec.key == "post_file")
                choosePost(parameters, arguments.text(flag));
            else
                parameters.parse(spec.key, arguments.text(flag));
        } catch (const InputError& error) {
            throw InputError(fmt::format("{}: {}", flag, error.what()));
        }
    };
    // A saved machine comes first, so that the other flags can adjust it.
    if (parameters.declares("machine")) apply(parameters.spec("machine"));
    for (const ParameterSpec& spec : parameters.specs())
        if (spec.key != "machine") apply(spec);
}

std::vector<Option> partOptions() {
    const Job job;
    std::vector<Option> options{{"PART", job.part.spec("file").help, Option::Count::Required},
                                {"--origin", helpOf(job.setup.spec("origin")) + " Or the point itself, as x,y,z."}};
    addOptions(options, job.part.specs(), {"file", "compound"});
    addOptions(options, job.setup.specs(), {"origin_point", "safe_height", "clearance", "fixture_clearance"});
    return options;
}

Job jobForPart(const Arguments& arguments) {
    Job job;
    if (arguments.text("PART").empty()) throw InputError("PART is empty");
    job.part.set("file", arguments.text("PART"));
    applyOptions(arguments, job.part);
    if (arguments.has("--tolerance")) job.output.parse("tolerance", arguments.text("--tolerance"));  // For CAD parts.
    const bool byPoint = arguments.has("--origin") && arguments.text("--origin").find(',') != std::string::npos;
    applyOptions(arguments, job.setup, {byPoint ? "origin" : ""});
    if (byPoint) {
        job.setup.parse("origin", "point");
        job.setup.parse("origin_point", arguments.text("--origin"));
    }
    return job;
}

std::vector<Option> fixtureOptions() {
    return {{"--fixture",
             "A body in the part file's coordinates, or a box x0,y0,z0,x1,y1,z1 in work coordinates, to keep clear of.",
             Option::Count::Repeated},
            {"--vice",
             "x or y, the axis along which a vice closes on the stock; then optionally :GRIP, how far its jaws reach "
             "up. [none; 4]"}};
}

void addFixtures(const Arguments& arguments, Job& job) {
    const char* flag = "--fixture";
    try {
        for (const std::string& given : arguments.all(flag)) {
            const char* const shape = parseNumbers(given) ? "box" : "file";
            appendFixture(job, shape).parse(shape, given);
        }
        flag = "--vice";
        if (!arguments.has(flag)) return;
        const std::string_view given = arguments.text(flag);
        const std::size_t colon = given.find(':');
        Parameters& vice = appendFixture(job, "vice");
        vice.parse("closes_along", given.substr(0, colon));
        if (colon != std::string_view::npos) vice.parse("grip", given.substr(colon + 1));
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", flag, error.what()));
    }
}

Workpiece loadPart(const Arguments& arguments, const Context& context) {
    return loadWorkpiece(jobForPart(arguments), context);
}

}  // namespace burin::cli
