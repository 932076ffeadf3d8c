// Files for tests: scratch folders, the project's own, and the public corpus beside the checkout.
#pragma once
#include <gmock/gmock.h>

#include <filesystem>
#include <string_view>
#include <vector>

#include "core/base/error.h"

namespace burin::test {

/// A new folder, removed with its contents at the end of the scope.
class Scratch {
public:
    Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch();

    const std::filesystem::path& path() const { return path_; }
    std::filesystem::path operator/(std::string_view name) const { return path_ / name; }
    std::filesystem::path write(std::string_view name, std::string_view bytes) const;

private:
    std::filesystem::path path_;
};

std::filesystem::path projectPath(std::string_view relative);

/// A file of tests/cases: small inputs with known answers.
std::filesystem::path casePath(std::string_view name);

/// A path under ../shared, which may be absent: begin such a test with BURIN_NEEDS_SHARED().
std::filesystem::path sharedPath(std::string_view relative);

/// The files of `folder` with that extension, sorted; none when the folder is absent.
std::vector<std::filesystem::path> filesIn(const std::filesystem::path& folder, std::string_view extension);

/// Matches a callable that throws an InputError whose message holds `words`.
inline auto refuses(const std::string& words) {
    return ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(words));
}

}  // namespace burin::test

#define BURIN_NEEDS_SHARED()                                           \
    if (!std::filesystem::exists(::burin::test::sharedPath("corpus"))) \
    GTEST_SKIP() << "needs the public corpus in ../shared, which is absent"
