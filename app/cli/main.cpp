#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <mutex>
#include <tuple>
#include <utility>

#include "app/cli/command.h"
#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/parallel.h"

namespace burin::cli {
namespace {

constexpr int kBadInput = 2;
constexpr int kInterrupted = 130;

std::vector<Command> allCommands() {
    std::vector<Command> commands;
    commands.push_back(infoCommand());
    commands.push_back(convertCommand());
    commands.push_back(dropCommand());
    commands.push_back(finishCommand());
    commands.push_back(featuresCommand());
    commands.push_back(shadeCommand());
    commands.push_back(pointsCommand());
    commands.push_back(sliceCommand());
    commands.push_back(offsetCommand());
    commands.push_back(pocketCommand());
    commands.push_back(contourCommand());
    commands.push_back(roughCommand());
    commands.push_back(visibilityCommand());
    commands.push_back(setupsCommand());
    commands.push_back(blendCommand());
    commands.push_back(planCommand());
    commands.push_back(runCommand());
    commands.push_back(simulateCommand());
    commands.push_back(interferenceCommand());
    commands.push_back(verifyCommand());
    commands.push_back(repairCommand());
    commands.push_back(feedsCommand());
    commands.push_back(machineCommand());
    commands.push_back(postCommand());
    commands.push_back(templateCommand());
    commands.push_back(toolsCommand());
    for (Command& command : commands) {
        const auto takes = [&](const char* name) {
            return std::ranges::count(command.options, name, &Option::names) > 0;
        };
        if (takes("--bodies") && !takes("--tolerance"))
            command.options.push_back(
                {"--tolerance", "A STEP or IGES part is meshed within a quarter of this. [0.01]"});
        command.options.push_back({"--json", "Print one JSON object.", Option::Count::Switch});
        command.options.push_back({"--threads", "Use no more workers than this."});
    }
    return commands;
}

/// One line on the terminal that is written over, and nothing when standard error goes elsewhere.
void showProgress(double done, std::string_view stage) {
    static std::mutex mutex;
    static int shown = -1;
    const std::scoped_lock lock(mutex);
    if (const int percent = std::max(shown, int(done * 100)); std::exchange(shown, percent) != percent)
        fmt::print(stderr, "\r\033[K{} {}%\r", stage, percent);
}

void sayCancelled() {
    constexpr std::string_view kMessage = "burin-cli: cancelled\n";
    std::ignore = ::write(STDERR_FILENO, kMessage.data(), kMessage.size());
}

/// Nothing is worth unwinding for before a file is written, and freeing a large part would take seconds.
void interrupt(const Context& context) {
    if (hasBegunWriting()) return context.cancel();
    sayCancelled();
    ::_exit(kInterrupted);
}

int execute(const Command& command, const Arguments& arguments) {
    if (arguments.has("--threads")) limitThreads(arguments.integer("--threads", 1, 4096));
    static const bool terminal = ::isatty(STDERR_FILENO) != 0;
    static const Context context(terminal ? showProgress : Context::Listener());
    for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, [](int) { interrupt(context); });
    std::signal(SIGXFSZ, SIG_IGN);  // A file that outgrows its limit is then an error with a message.

    const Report report = command.run(arguments, context);
    if (terminal) fmt::print(stderr, "\033[K");
    for (const std::string& message : report.messages) fmt::print(stderr, "{}\n", message);
    if (arguments.has("--json"))
        fmt::print("{}\n", report.json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
    else if (!report.text.empty())
        fmt::print("{}{}", report.text, report.text.ends_with('\n') ? "" : "\n");
    if (std::fflush(stdout) != 0) throw InputError("cannot write to standard output");
    return report.status;
}

int parseAndRun(int count, char** words) {
    const std::vector<Command> commands = allCommands();
    std::vector<Usage> usages;
    usages.reserve(commands.size());
    for (const Command& command : commands) usages.push_back({command.name, command.summary, command.options});
    std::optional<Invocation> invocation = parseCommandLine(count, words, usages);
    return invocation ? execute(commands[invocation->usage], Arguments(std::move(invocation->given))) : 0;
}

}  // namespace
}  // namespace burin::cli

int main(int count, char** words) {
    try {
        return burin::cli::parseAndRun(count, words);
    } catch (const burin::Cancelled&) {
        burin::cli::sayCancelled();
        return burin::cli::kInterrupted;
    } catch (const std::bad_alloc&) {
        std::fputs("burin-cli: out of memory\n", stderr);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "burin-cli: %s\n", error.what());
    }
    return burin::cli::kBadInput;
}
