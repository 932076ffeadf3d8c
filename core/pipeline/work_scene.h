#pragma once

#include "core/document/workpiece.h"
#include "core/verify/scene.h"

namespace burin {

/// Adds what the job knows beyond shapes: the material, the spindle, the tools' teeth, the accepted findings, and what
/// is amiss with the part's file. The scene must have its tools.
void describeWork(const Job& job, const Workpiece& workpiece, VerifyScene& scene);

/// Lists a fixture as unchecked if its file's reader gave `warnings`.
void noteFixtureFile(const std::filesystem::path& path, std::span<const std::string> warnings, VerifyScene& scene);

}  // namespace burin
