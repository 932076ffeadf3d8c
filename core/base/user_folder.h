#pragma once
#include <filesystem>

namespace burin {

/// Burin's folders among the user's own, by the XDG conventions. They need not exist yet.
std::filesystem::path userDataFolder();
std::filesystem::path userConfigFolder();

}  // namespace burin
