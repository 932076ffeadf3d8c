#include "tests/bench/measure.h"

#include <execinfo.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <ctime>

#include "core/base/error.h"

/// The linker sends each call of `Context::checkpoint` here, so that the listener hears of it.
extern "C" void checkpointHeard(const burin::Context* context) __asm__("__wrap__ZNK5burin7Context10checkpointEv");
extern "C" void checkpointHeard(const burin::Context* context) { context->report(0); }

namespace burin::bench {
namespace {

constexpr int kTickMicroseconds = 10'000;

volatile std::sig_atomic_t silentTicks = 0, mostSilentTicks = 0, tracing = 0;

void tick(int /*signal*/) {
    silentTicks = silentTicks + 1;
    if (silentTicks > mostSilentTicks) mostSilentTicks = silentTicks;
    if (tracing == 0 || silentTicks % 10 != 0) return;
    std::array<void*, 16> frames{};
    ::backtrace_symbols_fd(frames.data(), ::backtrace(frames.data(), int(frames.size())), STDERR_FILENO);
}

}  // namespace

void measure(std::string_view name, const std::function<std::string(const Context&)>& work) {
    const Context context([](double /*done*/, std::string_view /*stage*/) { silentTicks = 0; });
    const itimerval ticking{{0, kTickMicroseconds}, {0, kTickMicroseconds}}, stopped{};
    tracing = std::getenv("BURIN_TRACE") != nullptr ? 1 : 0;
    std::signal(SIGPROF, tick);
    silentTicks = 0;
    mostSilentTicks = 0;
    const std::clock_t start = std::clock();
    ::setitimer(ITIMER_PROF, &ticking, nullptr);
    const std::string made = work(context);
    ::setitimer(ITIMER_PROF, &stopped, nullptr);
    rusage usage{};
    ::getrusage(RUSAGE_SELF, &usage);
    fmt::print("{:<10} {:8.2f} s {:6} MB   cancel within {:.2f} s   {}\n", name,
               double(std::clock() - start) / CLOCKS_PER_SEC, usage.ru_maxrss / 1024,
               (mostSilentTicks + 1) * kTickMicroseconds / 1e6, made);
    std::fflush(stdout);
}

void apart(const std::function<void()>& work) {
    if (::fork() == 0) {
        work();
        std::_Exit(0);
    }
    int status = 0;
    ::wait(&status);
    ensure(status == 0, "the operation ends well");
}

}  // namespace burin::bench
