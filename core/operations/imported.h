// A program from another CAM system as a job's operation. The pipeline checks it, and does not make it.
#pragma once
#include <filesystem>

#include "core/nc/read/gcode_reader.h"
#include "core/operations/operation_kind.h"

namespace burin {

/// `tool` stands for any number that the job lacks.
struct ImportedOperation : OperationSettings {
    std::optional<std::string> file, fixture;
    std::optional<Box3> fixtureBox;
    bool repair = false, straightRapids = false, zeroCompensation = false;
    /// The spec of a tool that Burin made up. A tool of the job that is still just that is a guess.
    std::optional<std::string> assumedTool;
    bool toolsConfirmed = false;
    std::optional<NcLanguage> control;
    std::optional<std::string> controlValues;  ///< As `parseControlValues` reads them.

    void declare(Form& form) override;
    StrategyResult plan(const Machining& machining, const OperationInputs& inputs,
                        const Context& context) const override;
};

/// Of the key "imported".
const OperationKind& importedKind();

/// Appends one for the program at `path`, as the job's only enabled operation. The job must have a tool.
void addImported(Job& job, const std::filesystem::path& path);

}  // namespace burin
