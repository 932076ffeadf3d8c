// Machines kept between jobs, one in each small file.
#pragma once
#include <filesystem>

#include "core/document/parameter.h"

namespace burin {

/// Where the user's machines are: burin/machines under the configuration folder.
std::filesystem::path machinesFolder();

/// The files there, by name.
std::vector<std::filesystem::path> savedMachines();

/// The file there that holds, or would hold, the machine of that name. Throws InputError for an empty name.
std::filesystem::path machineFileNamed(std::string_view name);

/// Copies a machine's values into a job's `output`. What the file leaves out becomes the default, except the post and
/// the work origin's place, which stay. Throws InputError with the file, the line and the cause, and then changes
/// nothing.
void loadMachine(const std::filesystem::path& path, Parameters& output);

/// Sets the machine from the key of a built-in one, which changes only the axes, the name of a saved one, or a path.
/// Throws InputError for anything else.
void chooseMachine(Parameters& output, const std::string& keyNameOrPath);

/// What `saveMachine` writes into a file in `folder`.
std::string machineText(const Parameters& output, const std::filesystem::path& folder);

/// Atomic; makes the folder if need be. The machine's post is kept with it.
void saveMachine(const Parameters& output, const std::filesystem::path& path);

}  // namespace burin
