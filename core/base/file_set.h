// Writing several files that belong together.
#pragma once
#include <filesystem>
#include <span>
#include <string_view>

#include "core/base/context.h"

namespace burin {

struct FileToWrite {
    std::filesystem::path path;
    std::string_view bytes;
};

/// As `writeFileAtomically` for each, but all are on the disk before the first takes its name. A failure leaves every
/// path as it was. Only a kill between two renames can leave some files old and some new, each of them whole.
/// Cancelling counts as a failure for as long as no file has taken its name.
void writeFilesAtomically(std::span<const FileToWrite> files, const Context& context = {});

}  // namespace burin
