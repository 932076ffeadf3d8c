#include "app/cli/parser.h"

#include <CLI/CLI.hpp>

#include "core/base/error.h"

namespace burin::cli {
namespace {

void declare(CLI::App& parser, const Option& option) {
    if (option.count == Option::Count::Switch) {
        parser.add_flag(option.names, option.help);
        return;
    }
    CLI::Option* const added = parser.add_option(option.names, CLI::callback_t(), option.help);
    if (option.count == Option::Count::Required) added->required();
    if (option.count == Option::Count::Repeated) added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

}  // namespace

std::optional<Invocation> parseCommandLine(int count, char** words, const std::vector<Usage>& usages) {
    CLI::App parser("Burin: proven NC programs for sculptured surfaces. Lengths are mm, angles degrees.", "burin-cli");
    parser.set_version_flag("--version", BURIN_VERSION);
    parser.require_subcommand(0, 1);
    for (const Usage& usage : usages) {
        CLI::App* const sub = parser.add_subcommand(usage.name, usage.summary);
        for (const Option& option : usage.options) declare(*sub, option);
    }
    try {
        parser.parse(count, words);
    } catch (const CLI::Success& request) {
        parser.exit(request);
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        throw InputError(std::string(error.what()) + " (see --help)");
    }
    for (std::size_t i = 0; i < usages.size(); ++i) {
        const CLI::App* const sub = parser.get_subcommand(usages[i].name);
        if (!sub->parsed()) continue;
        Invocation invocation{i, {}};
        for (const Option& option : usages[i].options) {
            const std::string name = option.names.substr(option.names.rfind(',') + 1);
            invocation.given[name] = sub->get_option(name)->results();
        }
        return invocation;
    }
    throw InputError("name a command (see --help)");
}

}  // namespace burin::cli
