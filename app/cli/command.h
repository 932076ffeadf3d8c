// What a command of burin-cli declares and gets.
#pragma once
#include <functional>
#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "app/cli/parser.h"
#include "core/base/context.h"

namespace burin::cli {

/// The options given, as text. The getters throw InputError with the flag's name when the text does not fit.
class Arguments {
public:
    explicit Arguments(std::map<std::string, std::vector<std::string>> given) : given_(std::move(given)) {}

    bool has(const std::string& name) const { return !all(name).empty(); }
    const std::vector<std::string>& all(const std::string& name) const;
    const std::string& text(const std::string& name) const;
    double number(const std::string& name) const;
    std::vector<double> numbers(const std::string& name) const;  ///< Of a repeated flag.
    int integer(const std::string& name, int least, int most) const;

    /// With what was given for `name` given for `as` instead.
    Arguments renamed(const std::string& name, const std::string& as) const;

private:
    std::map<std::string, std::vector<std::string>> given_;
};

struct Report {
    nlohmann::ordered_json json;        ///< Printed with --json.
    std::string text;                   ///< Printed without it.
    std::vector<std::string> messages;  ///< For standard error.
    int status = 0;
};

struct Command {
    std::string name;
    std::string summary;
    std::vector<Option> options;
    std::function<Report(const Arguments&, const Context&)> run;
};

Command infoCommand();
Command convertCommand();
Command pointsCommand();
Command sliceCommand();
Command visibilityCommand();
Command setupsCommand();
Command offsetCommand();
Command dropCommand();
Command finishCommand();
Command pocketCommand();
Command contourCommand();
Command featuresCommand();
Command shadeCommand();
Command roughCommand();
Command planCommand();
Command runCommand();
Command simulateCommand();
Command interferenceCommand();
Command verifyCommand();
Command repairCommand();
Command feedsCommand();
Command blendCommand();
Command machineCommand();
Command postCommand();
Command templateCommand();
Command toolsCommand();

}  // namespace burin::cli
