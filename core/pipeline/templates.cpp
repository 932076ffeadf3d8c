#include "core/pipeline/templates.h"

#include <map>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/base/user_folder.h"
#include "core/document/job_file.h"
#include "core/document/job_settings.h"
#include "core/document/setups.h"
#include "core/operations/registry.h"

namespace burin {
namespace {

bool belongsToPart(const ParameterSpec& spec) {
    using enum ParameterType;
    constexpr std::array<std::string_view, 10> kOwnKeys{"top",        "bottom", "diameters", "skip_holes", "places",
                                                        "tab_places", "layer",  "forbidden", "accept",     "slice_z"};
    return spec.type == Path || spec.type == Point || spec.type == Rectangle || spec.type == Box ||
           spec.group == "Area" || std::ranges::count(kOwnKeys, spec.key) > 0;
}

void forgetPart(Parameters& parameters) {
    for (const ParameterSpec& spec : parameters.specs())
        if (belongsToPart(spec)) parameters.set(spec.key, spec.initial);
}

/// The number of the job's tool that is the same, which is added if there is none.
int numberFor(Parameters tool, Job& job) {
    const Value usual = tool.get("number");
    for (const Parameters& own : job.tools) {
        tool.set("number", own.get("number"));
        if (tool == own) return numberOf(own);
    }
    tool.set("number", usual);
    while (std::ranges::count(job.tools, numberOf(tool), numberOf) > 0) tool.set("number", numberOf(tool) % 9999 + 1.0);
    return numberOf(job.tools.emplace_back(std::move(tool)));
}

std::filesystem::path templateFolder() { return userDataFolder() / "templates"; }

}  // namespace

Job templateOf(Job job, std::optional<std::size_t> operation) {
    Job pattern;
    if (operation) {
        pattern.operations = {job.operations.at(*operation)};
        if (Parameters& own = pattern.operations[0].parameters; own.declares("setup")) own.set("setup", {});
        for (const Parameters& tool : job.tools)
            if (numberOf(tool) == toolNumberOf(pattern.operations[0])) pattern.tools = {tool};
    } else {
        job.part = pattern.part;
        job.setup = pattern.setup;
        pattern = std::move(job);
        std::erase_if(pattern.fixtures, [](const Parameters& fixture) { return fixture.text("shape") != "vice"; });
        pattern.output.set("accept", {});
    }
    std::erase_if(pattern.operations, [](const Operation& each) { return operationKind(each.kind).wholeProgram; });
    if (pattern.operations.empty()) throw InputError("a template needs an operation of Burin's own");
    for (Operation& each : pattern.operations) forgetPart(each.parameters);
    for (Parameters& setup : pattern.setups) {
        forgetPart(setup);
        if (setup.text("origin") == "point") setup.parse("origin", "shared");
    }
    forgetPart(pattern.stock);
    forgetPart(pattern.plan);
    return pattern;
}

Job withTemplate(Job job, const Job& pattern) {
    const Job blank;
    const bool whole = pattern.stock != blank.stock || pattern.output != blank.output || !pattern.fixtures.empty();
    if (whole && job.operations.empty()) {
        const Value corners = job.stock.get("box");
        job.stock = pattern.stock;
        job.stock.set("box", corners);
        job.output = pattern.output;
        job.plan = pattern.plan;
        if (job.fixtures.empty() && job.setups.empty()) {
            job.fixtures = pattern.fixtures;
            job.setups = pattern.setups;
        }
    }
    for (Operation operation : pattern.operations) {
        for (const Parameters& tool : pattern.tools)
            if (numberOf(tool) == toolNumberOf(operation)) {
                operation.parameters.set("tool", double(numberFor(tool, job)));
                break;
            }
        if (const Parameters* const setup = setupOf(pattern, operation)) {
            const auto own = std::ranges::find(job.setups, setup->vector("direction"),
                                               [](const Parameters& each) { return each.vector("direction"); });
            operation.parameters.set(
                "setup",
                double(own != job.setups.end() ? numberOf(*own) : addNumberedSetup(job, setup->vector("direction"))));
        }
        job.operations.push_back(std::move(operation));
    }
    return job;
}

std::vector<std::string> templateNames() {
    std::vector<std::string> names;
    std::error_code none;
    for (const auto& entry : std::filesystem::directory_iterator(templateFolder(), none))
        if (entry.path().extension() == ".burin") names.push_back(entry.path().stem().string());
    std::ranges::sort(names);
    return names;
}

std::filesystem::path templatePath(std::string_view name) {
    name = trim(name);
    if (name.empty() || name.starts_with('.') || name.find('/') != std::string_view::npos)
        throw InputError("a template needs a name, without a slash and without a full stop at its start");
    return templateFolder() / (std::string(name) + ".burin");
}

void keepTemplate(const Job& pattern, std::string_view name) {
    std::error_code failsAgainBelow;
    std::filesystem::create_directories(templateFolder(), failsAgainBelow);
    saveJob(pattern, templatePath(name));
}

}  // namespace burin
