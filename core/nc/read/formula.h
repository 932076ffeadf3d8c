// Arithmetic in the languages of Siemens and Heidenhain. For the readers alone.
#pragma once
#include "core/nc/read/dialect.h"

namespace burin {

/// Works out formulas, and keeps the variables that they use. Errors are InputErrors with the cause alone.
class Formulas {
public:
    /// `machine` is asked for a variable that is not set, and must outlive this.
    Formulas(GcodeMachine& machine, bool commaIsPoint) : machine_(machine), commaIsPoint_(commaIsPoint) {}

    /// One value with its sign: a number, a variable, a function or a formula in round brackets.
    double operand(DialectScanner& in);
    /// As far as operators join values.
    double formula(DialectScanner& in) { return joined(in, kSumLevel); }
    /// The same with comparisons.
    bool condition(DialectScanner& in) { return joined(in, 0) != 0; }

    bool has(const std::string& name) const { return variables_.contains(name); }
    void set(const std::string& name, double value) { variables_[name] = value; }

private:
    static constexpr int kSumLevel = 2;

    double joined(DialectScanner& in, int level);
    double named(DialectScanner& in);

    GcodeMachine& machine_;
    bool commaIsPoint_;
    int nesting_ = 0;
    std::map<std::string, double> variables_;
};

}  // namespace burin
