// Writing several files that belong together.
#pragma once
#include <filesystem>
#include <span>
#include <string_view>

namespace burin {

struct FileToWrite {
    std::filesystem::path path;
    std::string_view bytes;
};

/// As `writeFileAtomically` for each, but all are on the disk before the first takes its name. A failure leaves every
/// path as it was. Only a kill between two renames can leave some files old and some new, each of them whole.
void writeFilesAtomically(std::span<const FileToWrite> files);

/// Throws InputError when writing `written` to `output` would replace the file `input`, which is the user's `role`.
void refuseOverwriting(const std::filesystem::path& output, std::string_view written,
                       const std::filesystem::path& input, std::string_view role);

/// Whether this process has begun to write any file. Until then it may be ended at once. Safe in a signal handler.
bool hasBegunWriting();

}  // namespace burin
