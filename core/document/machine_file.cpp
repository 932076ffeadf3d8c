#include "core/document/machine_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/number.h"
#include "core/base/user_folder.h"
#include "core/document/job_machine.h"
#include "core/io/data_file.h"
#include "core/io/text.h"

namespace burin {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kMachineEnding = ".machine";

bool isMachinesOwn(const ParameterSpec& spec) { return describesMachine(spec) && !spec.key.starts_with("zero_"); }

bool isKeptWithMachine(const ParameterSpec& spec) {
    return isMachinesOwn(spec) || spec.key == "post" || spec.key == "post_file" || spec.key == "home";
}

void applyMachineSetting(const DataFile& file, const DataLine& line, const fs::path& folder, Parameters& output) {
    if (!output.declares(line.key) || !isKeptWithMachine(output.spec(line.key)))
        file.fail(line, "a machine has no setting " + excerpt(line.key));
    const ParameterSpec& spec = output.spec(line.key);
    const bool numeric = spec.type < ParameterType::Flag && !line.text.empty();
    const double number = numeric ? file.number(line) : 0;
    std::string text = line.text;
    if (spec.type == ParameterType::Choice || spec.type == ParameterType::Flag)
        for (char& c : text) c = c >= 'A' && c <= 'Z' ? char(c - 'A' + 'a') : c;
    try {
        if (text.empty())
            output.set(line.key, spec.initial);
        else if (numeric)
            output.set(line.key, number);
        else
            output.parse(line.key,
                         spec.type == ParameterType::Path ? (folder / text).lexically_normal().string() : text);
    } catch (const InputError& error) {
        file.fail(line, fmt::format("{}: {}", line.key, error.what()));
    }
}

fs::path realFolderOf(const fs::path& path) {
    std::error_code unknown;
    return fs::weakly_canonical(fs::absolute(path), unknown).parent_path();
}

}  // namespace

fs::path machinesFolder() { return userConfigFolder() / "machines"; }

std::vector<fs::path> savedMachines() {
    std::vector<fs::path> files;
    std::error_code absent;
    for (const fs::directory_entry& entry : fs::directory_iterator(machinesFolder(), absent))
        if (extensionOf(entry.path()) == kMachineEnding) files.push_back(entry.path());
    std::ranges::sort(files);
    return files;
}

fs::path machineFileNamed(std::string_view name) {
    std::string stem(trim(name));
    if (stem.empty()) throw InputError("the machine needs a name");
    std::ranges::replace_if(stem, [](char c) { return c == '/' || std::uint8_t(c) < ' '; }, '_');
    if (stem[0] == '.') stem[0] = '_';
    return machinesFolder() / (stem + std::string(kMachineEnding));
}

void loadMachine(const fs::path& path, Parameters& output) {
    const DataFile file = readDataFile(readFile(path), path.string());
    if (!file.sections.empty()) file.fail(file.sections[0].heading, "a machine has no sections");
    if (std::ranges::count(file.settings, "machine", &DataLine::key) == 0)
        throw InputError(path.string() + ": not a machine: it lacks the setting \"machine\"");
    Parameters loaded = output;
    for (const ParameterSpec& spec : output.specs())
        if (isMachinesOwn(spec)) loaded.set(spec.key, spec.initial);
    for (const DataLine& line : file.settings) applyMachineSetting(file, line, realFolderOf(path), loaded);
    if (loaded.text("machine_name").empty()) loaded.set("machine_name", decodeText(path.stem().string()));
    output = std::move(loaded);
}

void chooseMachine(Parameters& output, const std::string& keyNameOrPath) {
    std::string known;
    for (const Choice& choice : output.spec("machine").choices) {
        if (choice.key == keyNameOrPath) return output.set("machine", choice.key);
        known += choice.key + ", ";
    }
    std::error_code absent;
    if (fs::is_regular_file(keyNameOrPath, absent)) return loadMachine(keyNameOrPath, output);
    if (!trim(keyNameOrPath).empty() && fs::exists(machineFileNamed(keyNameOrPath), absent))
        return loadMachine(machineFileNamed(keyNameOrPath), output);
    for (const fs::path& saved : savedMachines()) known += saved.stem().string() + ", ";
    throw InputError(fmt::format("Machine must be one of {}or a machine file, not \"{}\"", known, keyNameOrPath));
}

std::string machineText(const Parameters& output, const fs::path& folder) {
    std::string text =
        "# A machine for Burin, in mm, mm/min, rev/min and degrees. A limit left empty is not checked.\n";
    for (const ParameterSpec& spec : output.specs()) {
        if (!isKeptWithMachine(spec) || !output.applies(spec)) continue;
        std::string value = textOf(output.get(spec.key));
        std::error_code unknown;
        if (spec.type == ParameterType::Path && !value.empty()) value = fs::proximate(value, folder, unknown).string();
        std::ranges::replace_if(value, [](char c) { return std::uint8_t(c) < ' '; }, ' ');
        text += fmt::format("{} ={}{}\n", spec.key, value.empty() ? "" : " ", value);
    }
    return text;
}

void saveMachine(const Parameters& output, const fs::path& path) {
    std::error_code toldByWriting;
    if (path.has_parent_path()) fs::create_directories(path.parent_path(), toldByWriting);
    writeFileAtomically(path, machineText(output, realFolderOf(path)));
}

}  // namespace burin
