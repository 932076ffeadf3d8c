#include <fmt/format.h>

#include "app/cli/command.h"
#include "core/base/error.h"
#include "core/document/job_file.h"
#include "core/operations/registry.h"
#include "core/pipeline/templates.h"

namespace burin::cli {
namespace {

Report useTemplates(const Arguments& arguments, const Context& /*context*/) {
    if (!arguments.has("NAME")) {
        const std::vector<std::string> names = templateNames();
        return {.json = {{"templates", names}},
                .text = names.empty() ? "There are no templates." : fmt::format("{}", fmt::join(names, "\n"))};
    }
    const std::string& name = arguments.text("NAME");
    if (arguments.has("--from")) {
        const Job job = loadJob(arguments.text("--from"));
        std::optional<std::size_t> operation;
        if (arguments.has("--operation"))
            operation = arguments.integer("--operation", 1, int(job.operations.size())) - 1;
        keepTemplate(templateOf(job, operation), name);
        return {.json = {{"file", templatePath(name).string()}}, .text = "Kept as " + templatePath(name).string()};
    }
    if (!arguments.has("--part") || !arguments.has("--output"))
        throw InputError("give --from to keep a template, or --part and -o to use one");
    Job job;
    job.part.set("file", arguments.text("--part"));
    job = withTemplate(std::move(job), loadJob(templatePath(name)));
    const std::string& output = arguments.text("--output");
    if (std::filesystem::path(output).extension() != ".burin")
        throw InputError(output + ": a job's file ends in .burin");
    saveJob(job, output);
    return {.json = {{"file", output}, {"operations", job.operations.size()}}, .text = "Wrote " + output};
}

}  // namespace

Command templateCommand() {
    return {"template",
            "List your templates, keep a job or an operation as one, or make a job from one.",
            {{"NAME", "The template."},
             {"--from", "The job to keep. It takes the place of a template of that name."},
             {"--operation", "Keeps only this operation of it, counted from 1."},
             {"--part", "The part of the new job."},
             {"-o,--output", "The new job's .burin file."}},
            useTemplates};
}

}  // namespace burin::cli
