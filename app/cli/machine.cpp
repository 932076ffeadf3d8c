#include <fmt/format.h>

#include "app/cli/part_options.h"
#include "core/base/error.h"
#include "core/base/file.h"
#include "core/document/job_machine.h"
#include "core/document/machine_file.h"

namespace burin::cli {
namespace {

std::vector<Option> machineOptions() {
    std::vector<Option> options;
    for (const ParameterSpec& spec : Job().output.specs())
        if (describesMachine(spec) || spec.key == "post" || spec.key == "home")
            addOptions(options, {&spec, 1}, {"machine_name", "zero_x", "zero_y", "zero_z"});
    return options;
}

Report listMachines() {
    Report report{.json = {{"machines", nlohmann::ordered_json::array()}}};
    const auto add = [&](const std::string& name, const std::string& note) {
        report.json["machines"].push_back(name);
        report.text += fmt::format("{:<20} {}\n", name, note);
    };
    for (const Choice& choice : Job().output.spec("machine").choices)
        add(choice.key, choice.label + ", without limits");
    for (const std::filesystem::path& file : savedMachines()) add(file.stem().string(), file.string());
    return report;
}

Report runMachine(const Arguments& arguments, const Context& /*context*/) {
    const bool changes =
        std::ranges::any_of(machineOptions(), [&](const Option& option) { return arguments.has(option.names); });
    if (!arguments.has("NAME") && changes) throw InputError("give the machine a NAME to save it under");
    if (!arguments.has("NAME")) return listMachines();
    const std::string& name = arguments.text("NAME");
    const bool isPath = extensionOf(name) == ".machine";
    const std::filesystem::path file = isPath ? std::filesystem::path(name) : machineFileNamed(name);
    Parameters output = Job().output;
    if (changes && std::ranges::count(output.spec("machine").choices, name, &Choice::key) > 0)
        throw InputError(fmt::format("{0} is built in; save yours under another name, with --machine {0}", name));
    std::error_code absent;
    if (!changes || std::filesystem::exists(file, absent)) chooseMachine(output, name);
    if (changes) {
        applyOptions(arguments, output);
        Job job;
        job.output = output;
        tableConventionsOf(job);  // Its codes are checked on the way.
        output.set("machine_name", isPath ? file.stem().string() : name);
        saveMachine(output, file);
    }
    Report report{.text = machineText(output, std::filesystem::current_path())};
    for (const ParameterSpec& spec : output.specs()) {
        if (!describesMachine(spec) && spec.key != "post") continue;
        const Value& value = output.get(spec.key);
        report.json[spec.key] = nullptr;
        if (const auto* const number = std::get_if<double>(&value)) report.json[spec.key] = *number;
        if (const auto* const text = std::get_if<std::string>(&value)) report.json[spec.key] = *text;
    }
    if (changes) report.messages.push_back("Saved as " + file.string());
    return report;
}

}  // namespace

Command machineCommand() {
    std::vector<Option> options = machineOptions();
    options.insert(options.begin(), {"NAME", "A machine's name, or a .machine file. Without it, all are listed."});
    return {"machine", "List or show machines; with flags, save one to use with --machine NAME.", options, runMachine};
}

}  // namespace burin::cli
