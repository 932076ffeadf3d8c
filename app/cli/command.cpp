#include "app/cli/command.h"

#include <fmt/format.h>

#include <cmath>

#include "core/base/error.h"
#include "core/base/number.h"

namespace burin::cli {

const std::vector<std::string>& Arguments::all(const std::string& name) const {
    static const std::vector<std::string> kNone;
    const auto found = given_.find(name);
    return found == given_.end() ? kNone : found->second;
}

const std::string& Arguments::text(const std::string& name) const {
    if (!has(name)) throw InputError(name + " is required");
    return all(name).back();
}

std::vector<double> Arguments::numbers(const std::string& name) const {
    std::vector<double> values;
    for (const std::string& each : all(name)) {
        const std::optional<double> value = parseNumber(each);
        if (!value) throw InputError(fmt::format("{}: \"{}\" is not a number", name, each));
        values.push_back(*value);
    }
    return values;
}

double Arguments::number(const std::string& name) const {
    if (!has(name)) throw InputError(name + " is required");
    return numbers(name).back();
}

int Arguments::integer(const std::string& name, int least, int most) const {
    const double value = number(name);
    if (value != std::round(value) || value < least || value > most)
        throw InputError(fmt::format("{}: \"{}\" is not a whole number from {} to {}", name, text(name), least, most));
    return int(value);
}

Arguments Arguments::renamed(const std::string& name, const std::string& as) const {
    Arguments other = *this;
    other.given_[as] = all(name);
    other.given_.erase(name);
    return other;
}

}  // namespace burin::cli
