// The .compound file; docs/reference/compound-surfaces.md describes it.
#pragma once
#include <filesystem>
#include <string>

#include "core/compound/compound_surface.h"

namespace burin {

inline constexpr int kCompoundFormatVersion = 1;

/// By its extension.
bool isCompoundFile(const std::filesystem::path& path);

/// Throws InputError with the file, the place and the cause. Unknown, repeated and missing keys are refused, as are
/// newer versions.
CompoundSurface readCompound(const std::filesystem::path& path);

/// As `readCompound`, from the file's bytes. `path` is the name in messages.
CompoundSurface parseCompound(std::string bytes, const std::filesystem::path& path);

/// What the file would hold. Throws InputError for a surface that is not valid.
std::string compoundText(const CompoundSurface& surface);

/// Atomic. Throws InputError, and writes nothing, for a surface that is not valid.
void writeCompound(const CompoundSurface& surface, const std::filesystem::path& path);

}  // namespace burin
