// The # variables of G-code.
#pragma once
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace burin {

/// Empty for a variable that Fanuc calls vacant. That counts as zero, but differs from it, and drops its word.
using GcodeValue = std::optional<double>;

/// A name is a number, or capitals between angle brackets. Errors are InputErrors with the cause alone.
class GcodeVariables {
public:
    using Values = std::map<std::string, GcodeValue>;

    GcodeValue get(const std::string& name) const;
    void set(const std::string& name, GcodeValue value);
    bool isSet(const std::string& name) const { return scopeOf(name).contains(name); }

    /// A call has its own low numbers, and its own names unless they begin with an underscore.
    void enter(Values arguments) { scopes_.push_back(std::move(arguments)); }
    void leave() { scopes_.pop_back(); }

    /// Fanuc's rules: an unset variable is vacant, #31 to #33 are a call's own, and FIX and FUP go by size.
    bool macroRules = false;
    /// Gives a variable that the program has not set. Without it, one is refused.
    std::function<GcodeValue(const std::string& name)> ask;
    /// Is told of a change to one of the control's own, from #1000 up. Without it, one is refused.
    std::function<void(int number, double value)> tell;

private:
    bool isLocal(const std::string& name) const;
    const Values& scopeOf(const std::string& name) const { return isLocal(name) ? scopes_.back() : scopes_.front(); }

    std::vector<Values> scopes_{1};
};

}  // namespace burin
