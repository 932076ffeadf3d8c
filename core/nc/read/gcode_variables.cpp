#include "core/nc/read/gcode_variables.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"

namespace burin {

bool GcodeVariables::isLocal(const std::string& name) const {
    if (name.starts_with('<')) return !name.starts_with("<_");
    return name.size() == 1 || (name.size() == 2 && name <= (macroRules ? "33" : "30"));
}

GcodeValue GcodeVariables::get(const std::string& name) const {
    const Values& scope = scopeOf(name);
    if (const auto found = scope.find(name); found != scope.end()) return found->second;
    if (name == "0") return std::nullopt;
    if (!ask) throw InputError(fmt::format("the program does not set #{}, so its value is not known", name));
    const bool leftOutOfCall = scopes_.size() > 1 && isLocal(name) && !name.starts_with('<');
    const GcodeValue value = leftOutOfCall ? std::nullopt : ask(name);
    return macroRules ? value : value.value_or(0);
}

void GcodeVariables::set(const std::string& name, GcodeValue value) {
    constexpr double kFirstOfControl = 1000, kLastOfControl = 1e6;
    if (const double number = parseNumber(name).value_or(0); number >= kFirstOfControl) {
        if (!tell || number > kLastOfControl)
            throw InputError(fmt::format("#{} belongs to the control, and setting it may shift the path", name));
        tell(int(number), value.value_or(0));
    }
    (isLocal(name) ? scopes_.back() : scopes_.front())[name] = value;
}

}  // namespace burin
