#pragma once
#include <filesystem>
#include <string>
#include <string_view>

namespace burin {

/// The file's bytes. Throws InputError with the path and the cause.
std::string readFile(const std::filesystem::path& path);

/// Writes beside `path`, flushes to disk, then renames: `path` holds its old bytes or all the new ones, never a part.
/// Links are followed and permissions kept. Throws InputError with the path and the cause.
void writeFileAtomically(const std::filesystem::path& path, std::string_view bytes);

/// Throws InputError when writing `written` to `output` would replace the file `input`, which is the user's `role`.
void refuseOverwriting(const std::filesystem::path& output, std::string_view written,
                       const std::filesystem::path& input, std::string_view role);

/// Whether this process has begun to write any file. Until then it may be ended at once. Safe in a signal handler.
bool hasBegunWriting();

/// The extension in lower case, with its dot.
std::string extensionOf(const std::filesystem::path& path);

}  // namespace burin
