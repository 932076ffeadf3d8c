#include "tests/support/files.h"

#include <algorithm>
#include <cstdlib>

#include "core/base/file.h"

namespace burin::test {

Scratch::Scratch() {
    std::string pattern = (std::filesystem::temp_directory_path() / "burin-test-XXXXXX").string();
    ensure(::mkdtemp(pattern.data()) != nullptr, "no scratch folder");
    path_ = pattern;
}

Scratch::~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path Scratch::write(std::string_view name, std::string_view bytes) const {
    writeFileAtomically(path_ / name, bytes);
    return path_ / name;
}

std::filesystem::path projectPath(std::string_view relative) {
    return std::filesystem::path(BURIN_SOURCE_DIR) / relative;
}

std::filesystem::path casePath(std::string_view name) { return projectPath("tests/cases") / name; }

std::filesystem::path sharedPath(std::string_view relative) {
    return (projectPath("../shared") / relative).lexically_normal();
}

std::vector<std::filesystem::path> filesIn(const std::filesystem::path& folder, std::string_view extension) {
    std::vector<std::filesystem::path> files;
    std::error_code absent;
    for (const auto& entry : std::filesystem::directory_iterator(folder, absent))
        if (extensionOf(entry.path()) == extension) files.push_back(entry.path());
    std::ranges::sort(files);
    return files;
}

}  // namespace burin::test
