#include "core/nc/read/formula.h"

#include "core/base/error.h"

namespace burin {
namespace {

struct FormulaOperator {
    std::string_view token;
    int level;  ///< Higher binds tighter.
    double (*apply)(double, double);
};

/// One that begins another comes after it.
constexpr std::array<FormulaOperator, 21> kFormulaOperators{{
    {"^", 4, [](double a, double b) { return std::pow(a, b); }},
    {"*", 3, [](double a, double b) { return a * b; }},
    {"/", 3, [](double a, double b) { return a / b; }},
    {"DIV", 3, [](double a, double b) { return a / b; }},
    {"MOD", 3, [](double a, double b) { return std::fmod(a, b); }},
    {"LEN", 3, [](double a, double b) { return std::hypot(a, b); }},
    {"ANG", 3, [](double a, double b) { return std::fmod(degrees(std::atan2(a, b)) + 360, 360); }},
    {"+", 2, [](double a, double b) { return a + b; }},
    {"-", 2, [](double a, double b) { return a - b; }},
    {"==", 1, [](double a, double b) { return double(a == b); }},
    {"EQU", 1, [](double a, double b) { return double(a == b); }},
    {"<>", 1, [](double a, double b) { return double(a != b); }},
    {"NE", 1, [](double a, double b) { return double(a != b); }},
    {">=", 1, [](double a, double b) { return double(a >= b); }},
    {"<=", 1, [](double a, double b) { return double(a <= b); }},
    {">", 1, [](double a, double b) { return double(a > b); }},
    {"GT", 1, [](double a, double b) { return double(a > b); }},
    {"<", 1, [](double a, double b) { return double(a < b); }},
    {"LT", 1, [](double a, double b) { return double(a < b); }},
    {"AND", 0, [](double a, double b) { return double(a != 0 && b != 0); }},
    {"OR", 0, [](double a, double b) { return double(a != 0 || b != 0); }},
}};

struct FormulaFunction {
    std::string_view name;
    double (*apply)(double);
};

constexpr std::array<FormulaFunction, 17> kFormulaFunctions{{
    {"ABS", [](double x) { return std::abs(x); }},
    {"ACOS", [](double x) { return degrees(std::acos(x)); }},
    {"ASIN", [](double x) { return degrees(std::asin(x)); }},
    {"ATAN", [](double x) { return degrees(std::atan(x)); }},
    {"COS", [](double x) { return std::cos(radians(x)); }},
    {"EXP", [](double x) { return std::exp(x); }},
    {"FRAC", [](double x) { return x - std::trunc(x); }},
    {"INT", [](double x) { return std::trunc(x); }},
    {"LN", [](double x) { return std::log(x); }},
    {"NEG", [](double x) { return -x; }},
    {"POT", [](double x) { return x * x; }},
    {"ROUND", [](double x) { return std::round(x); }},
    {"SIN", [](double x) { return std::sin(radians(x)); }},
    {"SQ", [](double x) { return x * x; }},
    {"SQRT", [](double x) { return std::sqrt(x); }},
    {"TAN", [](double x) { return std::tan(radians(x)); }},
    {"TRUNC", [](double x) { return std::trunc(x); }},
}};

double withinReason(double value) {
    if (!(std::abs(value) <= 1e8)) throw InputError("a formula has no value, or one that is too large");
    return value;
}

}  // namespace

double Formulas::named(DialectScanner& in) {
    const std::string name = in.name();
    if (const auto found = variables_.find(name); found != variables_.end()) return found->second;
    if (name == "PI") return kPi;
    if (name == "ATAN2") {
        in.expect("(");
        const double rise = formula(in);
        in.expect(",");
        const double angle = degrees(std::atan2(rise, formula(in)));
        in.expect(")");
        return angle;
    }
    const auto* const function = std::ranges::find(kFormulaFunctions, name, &FormulaFunction::name);
    if (function != kFormulaFunctions.end()) return function->apply(operand(in));
    if (in.peek() == '(' || in.peek() == '[') in.fail();
    return machine_.variableOfControl(name).value_or(0);
}

double Formulas::operand(DialectScanner& in) {
    constexpr int kDeepest = 64;
    if (++nesting_ > kDeepest) throw InputError("a formula is nested too deeply");
    double value = 0;
    if (in.take("-")) {
        value = -operand(in);
    } else if (in.take("+")) {
        value = operand(in);
    } else if (in.take("(")) {
        value = joined(in, 0);
        in.expect(")");
    } else {
        const std::optional<double> number = in.maybeNumber(commaIsPoint_);
        value = number ? *number : named(in);
    }
    --nesting_;
    return withinReason(value);
}

double Formulas::joined(DialectScanner& in, int level) {
    double left = operand(in);
    for (;;) {
        DialectScanner ahead = in;
        const auto* const found = std::ranges::find_if(
            kFormulaOperators, [&](const FormulaOperator& each) { return ahead.take(each.token); });
        if (found == kFormulaOperators.end() || found->level < level) return left;
        in = ahead;
        left = withinReason(found->apply(left, joined(in, found->level + 1)));
    }
}

}  // namespace burin
