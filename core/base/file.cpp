#include "core/base/file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <deque>
#include <system_error>
#include <vector>

#include "core/base/error.h"
#include "core/base/file_set.h"

namespace burin {
namespace {

std::atomic<bool> begunWriting = false;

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

/// New bytes for a file, on the disk but not yet under its name. Until then they have no name at all where the file
/// system allows, so that a kill leaves nothing behind.
class Draft {
public:
    Draft(const std::filesystem::path& path, const struct stat* old)
        : path_(path),
          target_(targetOf(path)),
          beside_(target_.parent_path() / fmt::format(".burin-{}-{}.tmp", ::getpid(), nextSerial())),
          replaces_(old != nullptr),
          file_(openUnnamed()) {
        if (file_.number() < 0) failOnFile(path_, "write", errno);
        if (old != nullptr) ::fchmod(file_.number(), old->st_mode & 0777);
    }
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;
    ~Draft() {
        if (named_) ::unlink(beside_.c_str());
    }

    const std::filesystem::path& target() const { return target_; }

    void write(std::string_view bytes) const {
        if (!writeAll(file_.number(), bytes) || ::fsync(file_.number()) != 0) failOnFile(path_, "write", errno);
    }

    /// The last step that can run out of room.
    void name() {
        if (named_) return;
        ::unlink(beside_.c_str());  // Left by a process that had this number before.
        const std::string self = fmt::format("/proc/self/fd/{}", file_.number());
        named_ = ::linkat(AT_FDCWD, self.c_str(), AT_FDCWD, beside_.c_str(), AT_SYMLINK_FOLLOW) == 0;
        if (!named_) failOnFile(path_, "write", errno);
    }

    void takePlace() {
        exchanged_ = replaces_ && exchange();
        if (!exchanged_ && ::rename(beside_.c_str(), target_.c_str()) != 0) failOnFile(path_, "write", errno);
        placed_ = true;
    }

    void giveBack() const {
        if (exchanged_) exchange();
        if (placed_ && !replaces_) ::unlink(target_.c_str());
    }

    /// So that the new name outlasts a power cut.
    void flushFolder() const {
        const Descriptor folder(::open(target_.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
        if (folder.number() >= 0) ::fsync(folder.number());
    }

private:
    static unsigned nextSerial() {
        static std::atomic<unsigned> serial = 0;
        return serial++;
    }

    static std::filesystem::path targetOf(const std::filesystem::path& path) {
        std::error_code error;
        std::filesystem::path target = std::filesystem::absolute(path, error);
        if (!error) target = std::filesystem::weakly_canonical(target, error);
        if (error) failOnFile(path, "write", error.value());
        return target;
    }

    int openUnnamed() {
        const int unnamed = ::access("/proc/self/fd", X_OK) != 0
                                ? -1
                                : ::open(target_.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
        if (unnamed >= 0) return unnamed;
        const int plain = ::open(beside_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
        named_ = plain >= 0;
        return plain;
    }

    bool exchange() const {
        return ::renameat2(AT_FDCWD, beside_.c_str(), AT_FDCWD, target_.c_str(), RENAME_EXCHANGE) == 0;
    }

    std::filesystem::path path_, target_, beside_;
    bool replaces_;
    bool named_ = false, placed_ = false, exchanged_ = false;
    Descriptor file_;
};

}  // namespace

std::string readFile(const std::filesystem::path& path) {
    const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    struct stat status{};
    if (file.number() < 0 || ::fstat(file.number(), &status) != 0) failOnFile(path, "read", errno);
    if (S_ISCHR(status.st_mode) || S_ISBLK(status.st_mode))
        throw InputError(fmt::format("{}: cannot read: it is a device, not a file", path.string()));
    if (status.st_size / ::sysconf(_SC_PAGESIZE) > ::sysconf(_SC_PHYS_PAGES) / 2)
        throw InputError(fmt::format("{}: cannot read: its {} GB would take more than this computer's memory",
                                     path.string(), status.st_size / 1'000'000'000));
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

void writeFilesAtomically(std::span<const FileToWrite> files, const Context& context) {
    context.checkpoint();
    begunWriting = true;
    std::deque<Draft> drafts;
    std::vector<const FileToWrite*> streams;  // Renaming would replace a pipe or device instead of feeding it.
    for (const FileToWrite& file : files) {
        struct stat old{};
        const bool exists = ::stat(file.path.c_str(), &old) == 0;
        if (exists && !S_ISREG(old.st_mode)) {
            streams.push_back(&file);
            continue;
        }
        if (exists && ::access(file.path.c_str(), W_OK) != 0) failOnFile(file.path, "write", errno);
        const Draft& draft = drafts.emplace_back(file.path, exists ? &old : nullptr);
        if (std::ranges::count(drafts, draft.target(), &Draft::target) > 1)
            throw InputError(file.path.string() + ": two of the files to write have this name");
        draft.write(file.bytes);
        context.checkpoint();
    }
    for (const FileToWrite* file : streams) {
        const Descriptor stream(::open(file->path.c_str(), O_WRONLY | O_CLOEXEC));
        if (stream.number() < 0 || !writeAll(stream.number(), file->bytes)) failOnFile(file->path, "write", errno);
    }
    for (Draft& draft : drafts) draft.name();
    try {
        for (Draft& draft : drafts) draft.takePlace();
    } catch (const InputError&) {
        for (const Draft& draft : drafts) draft.giveBack();
        throw;
    }
    for (const Draft& draft : drafts) draft.flushFolder();
}

void writeFileAtomically(const std::filesystem::path& path, std::string_view bytes) {
    const FileToWrite file{path, bytes};
    writeFilesAtomically({&file, 1});
}

void refuseOverwriting(const std::filesystem::path& output, std::string_view written,
                       const std::filesystem::path& input, std::string_view role) {
    if (std::error_code absent; std::filesystem::equivalent(input, output, absent))
        throw InputError(fmt::format("{}: {} would overwrite {}", output.string(), written, role));
}

bool hasBegunWriting() { return begunWriting; }

std::string extensionOf(const std::filesystem::path& path) {
    std::string extension = path.extension().string();
    for (char& c : extension)
        if (c >= 'A' && c <= 'Z') c = char(c - 'A' + 'a');
    return extension;
}

}  // namespace burin
