#include "core/io/cad/helper_process.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <utility>

#include "core/base/error.h"

namespace burin {
namespace {

std::string helperPath(const std::string& name) {
    std::error_code unknown;
    const std::filesystem::path folder = std::filesystem::read_symlink("/proc/self/exe", unknown).parent_path();
    for (const char* const place : {".", "../libexec/burin", "../bin"})
        if (const auto path = folder / place / name; !folder.empty() && ::access(path.c_str(), X_OK) == 0) return path;
    throw InputError(fmt::format("it takes the program {}, which is missing from {}", name, folder.string()));
}

/// A file that lies only in memory; -1 on failure.
int memoryFile(std::string_view bytes) {
    const int file = ::memfd_create("input", MFD_CLOEXEC);
    for (std::size_t done = 0; file >= 0 && done < bytes.size();) {
        const ssize_t written = ::pwrite(file, bytes.data() + done, bytes.size() - done, off_t(done));
        if (written < 0 && errno != EINTR) {
            ::close(file);
            return -1;
        }
        done += std::size_t(std::max<ssize_t>(written, 0));
    }
    return file;
}

}  // namespace

HelperProcess::HelperProcess(const std::string& name, std::vector<std::string> arguments, std::string_view input) {
    arguments.insert(arguments.begin(), helperPath(name));
    std::vector<char*> words;
    for (std::string& argument : arguments) words.push_back(argument.data());
    words.push_back(nullptr);

    std::array<int, 2> pipe{-1, -1};
    const int file = memoryFile(input);
    int failure = file < 0 || ::pipe2(pipe.data(), O_CLOEXEC) != 0 ? errno : 0;
    if (failure == 0) {
        posix_spawn_file_actions_t actions;
        ::posix_spawn_file_actions_init(&actions);
        ::posix_spawn_file_actions_adddup2(&actions, file, STDIN_FILENO);
        ::posix_spawn_file_actions_adddup2(&actions, pipe[1], STDOUT_FILENO);
        failure = ::posix_spawn(&process_, words[0], &actions, nullptr, words.data(), environ);
        ::posix_spawn_file_actions_destroy(&actions);
    }
    for (const int descriptor : {file, pipe[1], failure != 0 ? pipe[0] : -1})
        if (descriptor >= 0) ::close(descriptor);
    if (failure != 0)
        throw InputError(fmt::format("cannot start {}: {}", name, std::generic_category().message(failure)));
    output_ = pipe[0];
}

HelperProcess::~HelperProcess() {
    if (process_ > 0) {
        ::kill(process_, SIGKILL);
        ending();
    }
    ::close(output_);
}

bool HelperProcess::read(std::span<std::byte> bytes, const Context& context) {
    while (!bytes.empty()) {
        pollfd waiting{output_, POLLIN, 0};
        const int ready = ::poll(&waiting, 1, 20);
        context.checkpoint();
        if (ready <= 0) continue;
        const ssize_t got = ::read(output_, bytes.data(), bytes.size());
        if (got == 0 || (got < 0 && errno != EINTR)) return false;
        if (got > 0) bytes = bytes.subspan(std::size_t(got));
    }
    return true;
}

std::string HelperProcess::ending() {
    int status = 0;
    const pid_t process = std::exchange(process_, 0);
    while (process > 0 && ::waitpid(process, &status, 0) < 0 && errno == EINTR) {
    }
    return WIFSIGNALED(status) ? ::strsignal(WTERMSIG(status)) : fmt::format("exit status {}", WEXITSTATUS(status));
}

}  // namespace burin
