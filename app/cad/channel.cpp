#include "app/cad/channel.h"

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <mutex>

namespace burin::cad {
namespace {

int channel = STDOUT_FILENO;

void put(std::span<const std::byte> bytes) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(channel, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) ::_exit(1);
        if (written > 0) bytes = bytes.subspan(std::size_t(written));
    }
}

}  // namespace

void openChannel() {
    const int nowhere = ::open("/dev/null", O_WRONLY);
    channel = ::fcntl(STDOUT_FILENO, F_DUPFD, STDERR_FILENO + 1);
    ::dup2(nowhere, STDOUT_FILENO);
    ::dup2(nowhere, STDERR_FILENO);
}

void send(Message message, std::initializer_list<std::span<const std::byte>> pieces) {
    static std::mutex mutex;
    const std::scoped_lock lock(mutex);
    Heading heading{message, 0};
    for (const std::span<const std::byte> piece : pieces) heading.size += piece.size();
    put(std::as_bytes(std::span(&heading, 1)));
    for (const std::span<const std::byte> piece : pieces) put(piece);
}

void sendText(Message message, std::string_view text) { send(message, {std::as_bytes(std::span(text))}); }

void sendProgress(double done) {
    static std::atomic<double> told = 0;
    if (done < told + 0.005) return;
    told = done;
    send(Message::Progress, {std::as_bytes(std::span(&done, 1))});
}

}  // namespace burin::cad
