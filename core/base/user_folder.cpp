#include "core/base/user_folder.h"

#include <cstdlib>

namespace burin {
namespace {

std::filesystem::path userFolder(const char* variable, const char* inHome) {
    const char* const given = std::getenv(variable);  // NOLINT(concurrency-mt-unsafe): nothing sets them.
    if (given != nullptr && given[0] == '/') return std::filesystem::path(given) / "burin";
    const char* const home = std::getenv("HOME");  // NOLINT(concurrency-mt-unsafe)
    return std::filesystem::path(home != nullptr ? home : ".") / inHome / "burin";
}

}  // namespace

std::filesystem::path userDataFolder() { return userFolder("XDG_DATA_HOME", ".local/share"); }

std::filesystem::path userConfigFolder() { return userFolder("XDG_CONFIG_HOME", ".config"); }

}  // namespace burin
