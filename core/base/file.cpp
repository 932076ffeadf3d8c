#include "core/base/file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <system_error>

#include "core/base/error.h"

namespace burin {
namespace {

class Descriptor {
public:
    explicit Descriptor(int number) : number_(number) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() {
        if (number_ >= 0) ::close(number_);
    }
    int number() const { return number_; }

private:
    int number_;
};

[[noreturn]] void failOnFile(const std::filesystem::path& path, std::string_view verb, int code) {
    throw InputError(fmt::format("{}: cannot {}: {}", path.string(), verb, std::generic_category().message(code)));
}

bool writeAll(int descriptor, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) return false;
        if (written > 0) bytes.remove_prefix(written);
    }
    return true;
}

}  // namespace

std::string readFile(const std::filesystem::path& path) {
    const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    struct stat status{};
    if (file.number() < 0 || ::fstat(file.number(), &status) != 0) failOnFile(path, "read", errno);
    if (S_ISCHR(status.st_mode) || S_ISBLK(status.st_mode))
        throw InputError(fmt::format("{}: cannot read: it is a device, not a file", path.string()));
    std::string bytes(status.st_size + 4096, '\0');
    std::size_t size = 0;
    for (ssize_t got = 1; got != 0;) {
        if (size == bytes.size()) bytes.resize(2 * size);
        got = ::read(file.number(), &bytes[size], bytes.size() - size);
        if (got < 0 && errno != EINTR) failOnFile(path, "read", errno);
        if (got > 0) size += got;
    }
    bytes.resize(size);
    return bytes;
}

void writeFileAtomically(const std::filesystem::path& path, std::string_view bytes) {
    struct stat old{};
    const bool exists = ::stat(path.c_str(), &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {  // Renaming would replace a pipe or device instead of feeding it.
        const Descriptor stream(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
        if (stream.number() < 0 || !writeAll(stream.number(), bytes)) failOnFile(path, "write", errno);
        return;
    }
    if (exists && ::access(path.c_str(), W_OK) != 0) failOnFile(path, "write", errno);

    static std::atomic<unsigned> serial = 0;
    const std::filesystem::path target = exists ? std::filesystem::canonical(path) : path;
    const std::filesystem::path draft = target.parent_path() / fmt::format(".burin-{}-{}.tmp", ::getpid(), serial++);
    const Descriptor file(::open(draft.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666));
    if (file.number() < 0) failOnFile(path, "write", errno);
    if (exists) ::fchmod(file.number(), old.st_mode & 0777);
    if (!writeAll(file.number(), bytes) || ::fsync(file.number()) != 0 ||
        ::rename(draft.c_str(), target.c_str()) != 0) {
        const int code = errno;
        ::unlink(draft.c_str());
        failOnFile(path, "write", code);
    }
}

std::string extensionOf(const std::filesystem::path& path) {
    std::string extension = path.extension().string();
    for (char& c : extension)
        if (c >= 'A' && c <= 'Z') c = char(c - 'A' + 'a');
    return extension;
}

}  // namespace burin
