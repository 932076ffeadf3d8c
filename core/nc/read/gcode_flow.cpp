#include "core/nc/read/gcode_flow.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/text.h"

namespace burin {
namespace {

/// The letters of a macro's arguments, each in the place of its variable.
constexpr std::string_view kArgumentLetters = " ABCIJKDEF H M   QRSTUVWXYZ";

GcodeVariables::Values argumentsIn(const GcodeWords& words) {
    GcodeVariables::Values arguments;
    for (std::size_t i = 0; i < kArgumentLetters.size(); ++i)
        if (const char letter = kArgumentLetters[i]; letter != ' ' && words.has(letter))
            arguments[std::to_string(i)] = words[letter];
    return arguments;
}

std::string labelOf(double number) { return formatNumber(number, 0); }

}  // namespace

GcodeFlow::GcodeFlow(LineWalk& walk, GcodeMachine& machine, const GcodeOptions& options)
    : walk_(walk), machine_(machine), options_(options) {
    walk.labelWith(labelsOfGcode);
    GcodeVariables& variables = scanner_.variables();
    variables.macroRules = options.control == NcLanguage::Fanuc || options.control == NcLanguage::Haas;
    variables.ask = [&machine](const std::string& name) { return machine.variableOfControl(name, "#"); };
    variables.tell = [&machine](int number, double value) { machine.setVariableOfControl(number, value); };
}

void GcodeFlow::take(std::string_view line) {
    if (takeSendersLine(line)) return;
    if (mayBeStatement(line))
        if (const GcodeStatement statement = statementOf(line); !statement.keyword.empty()) return follow(statement);
    takeWords(scanner_.scan(line));
}

bool GcodeFlow::takeSendersLine(std::string_view line) {
    line = trim(line);
    if (line.empty() || line[0] == 'G' || line[0] == 'X' || line[0] == 'N') return false;
    const std::string code = bareCode(line);
    if (code.starts_with("$H")) machine_.retract();
    if (code.starts_with("$J") || (code.starts_with('$') && code.find('=') != std::string::npos))
        machine_.leaveUnchecked("a line that jogs the machine or changes its settings is not followed.");
    const bool shown = code.starts_with("M117") && line.size() > 5 && line[4] == ' ';
    return code.starts_with('$') || code.starts_with('%') || code == "!" || code == "~" || code == "?" || shown;
}

std::size_t GcodeFlow::nextOf(std::initializer_list<std::string_view> keywords, const std::string& label,
                              std::size_t line) {
    std::size_t nearest = walk_.lines().size();
    for (const std::string_view keyword : keywords)
        nearest = std::min(nearest, walk_.after(std::string(keyword) + label, line).value_or(nearest));
    if (nearest == walk_.lines().size()) throw InputError(fmt::format("no {} closes it", *keywords.begin()));
    return nearest;
}

/// Forward and then from the top, in the program that holds the line `from`.
std::size_t GcodeFlow::lineNumbered(double sequence, std::size_t from) {
    const std::string label = 'N' + labelOf(sequence);
    const std::optional<std::size_t> start = walk_.before("PROGRAM", from + 1);
    const std::size_t end = walk_.after("PROGRAM", from).value_or(walk_.lines().size());
    for (const auto& found : {walk_.after(label, from), start ? walk_.after(label, *start) : walk_.first(label)})
        if (found && *found < end) return *found;
    throw InputError(fmt::format("the program has no line {}", label));
}

void GcodeFlow::follow(const GcodeStatement& statement) {
    const std::string_view keyword = statement.keyword;
    if (keyword == "PROGRAM") {
        scanner_.variables().macroRules |= !options_.control;
        machine_.noteProgramNumber();
    } else if (keyword == "SUB") {
        walk_.goTo(nextOf({"ENDSUB"}, statement.label, walk_.here()) + 1);
    } else if (keyword == "CALL") {
        callSubroutine(statement);
    } else if (keyword == "ENDSUB" || keyword == "RETURN") {
        if (running_.empty()) throw InputError("it leaves a subroutine that was not called");
        scanner_.variables().set("<_VALUE>", statement.rest.empty() ? 0 : scanner_.evaluate(statement.rest));
        scanner_.variables().set("<_VALUE_RETURNED>", double(!statement.rest.empty()));
        leave();
    } else if (keyword == "GOTO") {
        walk_.goTo(lineNumbered(scanner_.evaluate(statement.rest), walk_.here()));
    } else if (keyword == "THEN") {
        const std::size_t length = bracketLength(statement.rest);
        const std::string then = statement.rest.substr(length);
        if (length == 0 || then.starts_with("IF") || then.starts_with("THENIF"))
            throw InputError("IF needs a condition in brackets, and then one thing to do");
        if (scanner_.evaluate(statement.rest.substr(0, length)) != 0)
            take(then.substr(then.starts_with("THEN") ? 4 : 0));
    } else if (!followLoop(statement)) {
        branch(statement);
    }
}

bool GcodeFlow::followLoop(const GcodeStatement& statement) {
    const std::string_view keyword = statement.keyword;
    const std::string& label = statement.label;
    const std::size_t here = walk_.here();
    if (keyword == "WHILE") {
        const std::optional<std::size_t> opening = walk_.before("DO" + label, here);
        const bool closes = opening > walk_.before("WHILE" + label, here);
        const bool holds = scanner_.evaluate(statement.rest) != 0;
        if (closes && holds) walk_.goTo(opening.value_or(0));
        if (!closes && !holds) walk_.goTo(nextOf({"ENDWHILE"}, label, here) + 1);
    } else if (keyword == "REPEAT") {
        if (!walk_.again(std::round(scanner_.evaluate(statement.rest))))
            walk_.goTo(nextOf({"ENDREPEAT"}, label, here) + 1);
    } else if (keyword == "ENDWHILE" || keyword == "ENDREPEAT") {
        const std::optional<std::size_t> opening = walk_.before(std::string(keyword.substr(3)) + label, here);
        if (!opening) throw InputError("it closes a loop that was not opened");
        walk_.goTo(*opening);
    } else if (keyword == "BREAK" || keyword == "CONTINUE") {
        walk_.goTo(nextOf({"ENDWHILE", "WHILE", "ENDREPEAT"}, label, here) + (keyword == "BREAK" ? 1 : 0));
        if (const auto counted = walk_.before("REPEAT" + label, here); counted && keyword == "BREAK")
            walk_.forgetCount(*counted);
    } else {
        return false;
    }
    return true;
}

void GcodeFlow::branch(const GcodeStatement& statement) {
    std::size_t line = walk_.here();
    if (statement.keyword == "ELSEIF" || statement.keyword == "ELSE")  // The branch before it has run.
        return walk_.goTo(nextOf({"ENDIF"}, statement.label, line) + 1);
    for (GcodeStatement test = statement; test.keyword == "IF" || test.keyword == "ELSEIF";) {
        if (scanner_.evaluate(test.rest) != 0) break;
        line = nextOf({"ENDIF", "ELSEIF", "ELSE"}, statement.label, line);
        test = statementOf(walk_.lines()[line]);
    }
    walk_.goTo(line + 1);
}

void GcodeFlow::callSubroutine(const GcodeStatement& statement) {
    const std::string label =
        statement.label.starts_with('[') ? labelOf(scanner_.evaluate(statement.label)) : statement.label;
    GcodeVariables::Values arguments;
    for (std::string_view rest = statement.rest; !rest.empty();) {
        const std::size_t length = bracketLength(rest);
        if (length == 0) throw InputError("each argument of a call must stand in brackets");
        const double value = scanner_.evaluate(rest.substr(0, length));
        arguments.emplace(std::to_string(arguments.size() + 1), value);
        rest.remove_prefix(length);
    }
    if (const std::optional<std::size_t> line = walk_.first("SUB" + label)) return enter(*line + 1, 1, {arguments});
    machine_.leaveUnchecked(
        fmt::format("the subroutine {} is not in the file, so what it does is not checked.", excerpt(label)));
}

void GcodeFlow::takeWords(const GcodeWords& words) {
    const bool steers = words.hasM(97) || words.hasM(98) || words.hasM(99);
    if (words.hasG(67)) afterEachMove_.reset();
    if (!steers && !words.hasG(65) && !words.hasG(66)) {
        machine_.execute(words);
        if (afterEachMove_ && words.hasAny("XYZABC") && std::ranges::none_of(running_, &Running::modal))
            callNumbered(*afterEachMove_, true);
        return;
    }
    NumberedCall call{words['P'], words.has('L') ? words['L'] : 1, words.hasM(97)};
    if (words.hasG(65) || words.hasG(66)) {
        call.arguments = argumentsIn(words);
        if (words.hasG(65)) return callNumbered(call, false);
        afterEachMove_ = call;
        return;
    }
    if (words.hasM(98) && !words.has('P') && words.hasAny("HQ")) call = {words['H'] + words['Q'], call.times, true};
    GcodeWords others = words;  // They run first.
    others.given &= ~letterMask(words.has('P') ? "LP" : "HLQ");
    std::erase_if(others.m, [](int code) { return isAmong(code, {97, 98, 99}); });
    machine_.execute(others);
    if (!words.hasM(99)) return callNumbered(call, false);

    const std::size_t depth = running_.size();
    std::size_t from = walk_.here();
    if (depth > 0) {
        from = walk_.caller();
        leave();
    } else if (!words.has('P')) {
        machine_.warnOnce("M99 runs the program again without end. It is checked once.");
        walk_.goTo(walk_.lines().size());
    }
    if (words.has('P') && (depth == 0 || running_.size() < depth)) walk_.goTo(lineNumbered(words['P'], from));
}

void GcodeFlow::callNumbered(NumberedCall call, bool modal) {
    constexpr double kFourDigits = 10000;
    scanner_.variables().macroRules |= !options_.control && call.arguments;
    if (call.bySequence) return enter(lineNumbered(call.program, walk_.here()), call.times, {});
    std::optional<std::size_t> line = walk_.first("PROGRAM" + labelOf(call.program));
    if (!line && call.program >= kFourDigits && !call.arguments) {  // Fanuc writes the count before the number.
        line = walk_.first("PROGRAM" + labelOf(std::fmod(call.program, kFourDigits)));
        call.times = std::floor(call.program / kFourDigits);
    }
    if (line) return enter(*line + 1, call.times, {std::move(call.arguments), modal});
    machine_.leaveUnchecked(
        fmt::format("the subprogram O{} is not in the file, so what it does is not checked.", labelOf(call.program)));
}

void GcodeFlow::enter(std::size_t line, double times, Running running) {
    if (times < 1) return;
    walk_.call(line, times);
    if (running.arguments) scanner_.variables().enter(*running.arguments);
    running_.push_back(std::move(running));
}

void GcodeFlow::leave() {
    if (!walk_.leave()) return;
    if (running_.back().arguments) scanner_.variables().leave();
    running_.pop_back();
}

}  // namespace burin
