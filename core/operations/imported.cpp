#include "core/operations/imported.h"

#include "core/io/text.h"
#include "core/operations/registry.h"

namespace burin {

void ImportedOperation::declare(Form& form) {
    using enum ParameterType;
    form.group("Program")
        .add(name, Text, "name", "Name", std::string(), "Shown in the job.")
        .add(file, Path, "file", "File", {}, "G-code, Siemens, Klartext or APT, in work coordinates.")
        .unset("None")
        .number(
            tool, Integer, "tool", "Other tools are", 1, 1, 9999,
            "The program's tools are the job's of the same numbers. This one stands for any number that is missing.")
        .add(assumedTool, Text, "assumed_tool", "Assumed tool", {},
             "The tool that Burin made up for want of one. It is listed as unchecked until it is edited or confirmed.")
        .unset("None")
        .add(toolsConfirmed, Flag, "tools_confirmed", "Tools confirmed", false,
             "Your word that the program runs with the tools that it is checked with, whatever its file says.")
        .add(enabled, Flag, "enabled", "Enabled", true, "Whether this is the job's program.")
        .add(repair, Flag, "repair", "Repaired", false,
             "Moves the faulty moves clear, and keeps the rest of the text as it is.")
        .choice(feedByLoad, {false, true}, "feeds", "Feeds", "fixed=As given|load=By load",
                "By load, only the F words change: faster where the cut is light, and slower where it is too heavy. "
                "It needs stock.")
        .group("Machine")
        .choice(control,
                {std::nullopt, NcLanguage::LinuxCnc, NcLanguage::Grbl, NcLanguage::Fanuc, NcLanguage::Haas,
                 NcLanguage::Siemens, NcLanguage::Klartext},
                "control", "Control",
                "any=Not named|linuxcnc=LinuxCNC|grbl=Grbl|fanuc=Fanuc|haas=Haas|siemens=Siemens|heidenhain=Heidenhain",
                "Without it, the worse reading is judged wherever controls differ.")
        .add(controlValues, Text, "control_values", "Its values", {},
             "What only the control knows, in millimetres: where a work origin lies from the part's, a compensation "
             "register, a variable. Such as G55=120,0,0; D3=0.02; #500=4.")
        .unset("Not known")
        .add(straightRapids, Flag, "straight_rapids", "Straight rapids", false,
             "The machine keeps a G0 on its straight line, as LinuxCNC and Grbl do.")
        .add(zeroCompensation, Flag, "zero_compensation", "Zero compensation", false,
             "G41 and G42 shift nothing: the path is the cutter's centre, and the register holds only wear.")
        .group("Fixtures")
        .add(fixture, Path, "fixture", "Mesh", {}, "A mesh that the tool must not touch, in the part's coordinates.")
        .unset("None")
        .add(fixtureBox, Box, "fixture_box", "Box", {}, "A box that the tool must not touch, in work coordinates.")
        .unset("None");
}

StrategyResult ImportedOperation::plan(const Machining&, const OperationInputs&, const Context&) const {
    throw InputError("it is a whole program, and has no strategy");
}

OperationKind importedProgramKind() {
    OperationKind kind =
        declaredBy<ImportedOperation>({.key = "imported",
                                       .label = "Imported program",
                                       .help = "A program from another CAM system, checked against the part.",
                                       .wholeProgram = true});
    std::ranges::find(kind.parameters, "file", &ParameterSpec::key)->rewritable = true;  // It is repaired in place.
    return kind;
}

const OperationKind& importedKind() { return operationKind("imported"); }

void addImported(Job& job, const std::filesystem::path& path) {
    for (Operation& operation : job.operations) operation.parameters.set("enabled", false);
    Parameters& parameters = addOperation(job, importedKind().key, numberOf(job.tools.at(0))).parameters;
    parameters.set("name", decodeText(path.filename().string()));
    parameters.set("file", path.string());
}

}  // namespace burin
