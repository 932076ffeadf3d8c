// All the kinds of operation.
#pragma once
#include <filesystem>

#include "core/operations/operation_kind.h"

namespace burin {

/// Those that a menu should offer, in its order: all but whole programs.
std::span<const OperationKind> operationKinds();

/// Throws InputError for an unknown key.
const OperationKind& operationKind(std::string_view key);

std::unique_ptr<const OperationSettings> settingsOf(const Operation& operation);

/// Whether the operation is enabled, and what it adds to the part, if anything, must be left standing by the others.
bool joinsThePart(const Operation& operation);

/// Appends an operation with default parameters and a name of its own. Throws InputError for an unknown kind.
Operation& addOperation(Job& job, std::string_view kind, int toolNumber);

/// Appends a set-up for each direction, and in each an operation of each of `kinds`. Returns the first one's index.
std::size_t addSetups(Job& job, std::span<const Vec3> directions, std::span<const std::string> kinds, int toolNumber);

/// Throws InputError with the file, the place and the cause.
Job loadJob(const std::filesystem::path& path);

}  // namespace burin
