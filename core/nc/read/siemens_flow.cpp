#include "core/nc/read/siemens_flow.h"

#include <fmt/format.h>

#include <utility>

#include "core/base/error.h"
#include "core/io/text.h"
#include "core/nc/read/gcode_statement.h"

namespace burin {
namespace {

/// "TOP:" for a label, "N40" for a number, "%L100" for a subprogram's heading, and the keyword that opens or closes.
std::vector<std::string> labelsOfSiemens(std::string_view line) {
    std::string code = bareCode(line.substr(0, line.find_first_of(";\"")));
    if (code.starts_with("%_N_") && code.ends_with("_SPF")) return {'%' + code.substr(4, code.size() - 8)};
    std::vector<std::string> labels;
    if (const std::size_t end = code.find_first_not_of("0123456789", 1); code.starts_with('N') && end > 1) {
        labels.push_back(code.substr(0, end));
        code.erase(0, end);
    }
    if (const std::size_t colon = code.find(':'); colon != std::string::npos) {
        labels.push_back(code.substr(0, colon + 1));
        code.erase(0, colon + 1);
    }
    for (const std::string keyword : {"IF", "ELSE", "ENDIF", "WHILE", "ENDWHILE"})
        if (code.starts_with(keyword) && code.find("GOTO") == std::string::npos) labels.push_back(keyword);
    return labels;
}

double timesIn(DialectScanner& in, Formulas& formulas) {
    if (!in.take("P")) return 1;
    in.take("=");
    return formulas.formula(in);
}

}  // namespace

SiemensFlow::SiemensFlow(LineWalk& walk, GcodeMachine& machine, Formulas& formulas)
    : walk_(walk), machine_(machine), formulas_(formulas) {
    walk.labelWith(labelsOfSiemens);
}

void SiemensFlow::beginLine(DialectScanner& in) {
    label_.clear();
    if (DialectScanner ahead = in; ahead.take("N") && ahead.maybeNumber()) in = ahead;
    if (in.rest().find(':') == std::string_view::npos || in.peek() < 'A') return;
    DialectScanner ahead = in;
    const std::string name = ahead.name();
    if (!ahead.take(":")) return;
    label_ = name + ':';
    in = ahead;
}

void SiemensFlow::endLine() {
    if (!label_.empty() && !ends_.empty() && ends_.back() == label_ && walk_.leave()) ends_.pop_back();
}

std::size_t SiemensFlow::target(const std::string& jump, DialectScanner& in) {
    const std::string name = in.name();
    for (const std::string& label : {name + ':', name, 'N' + name}) {
        if (const auto line = jump == "GOTOB" ? std::nullopt : walk_.after(label, walk_.here())) return *line;
        if (const auto line = jump == "GOTOF" ? std::nullopt : walk_.before(label, walk_.here() + 1)) return *line;
    }
    throw InputError(fmt::format("the label {} is not found", excerpt(name)));
}

void SiemensFlow::repeat(DialectScanner& in) {
    const std::size_t start = target("GOTO", in);
    std::string end;
    if (!in.done() && !DialectScanner(in).take("P =")) end = in.name() + ':';
    const double times = timesIn(in, formulas_);
    const std::optional<std::size_t> closing = walk_.after("ENDLABEL:", start);
    if (end.empty() && closing && (start > walk_.here() || *closing < walk_.here())) end = "ENDLABEL:";
    if (end.empty()) {
        if (walk_.again(times)) walk_.goTo(start);
    } else if (times >= 1) {
        walk_.call(start, times);
        ends_.push_back(end);
    }
}

/// The line that closes this one's structure, or else divides it, past those that are nested in it.
std::size_t SiemensFlow::closingOf(const std::string& opening, const std::string& closing, const std::string& between) {
    const std::size_t none = walk_.lines().size();
    int depth = 0;
    for (std::size_t line = walk_.here();;) {
        const std::size_t opens = walk_.after(opening, line).value_or(none);
        const std::size_t closes = walk_.after(closing, line).value_or(none);
        const std::size_t divides = depth == 0 ? walk_.after(between, line).value_or(none) : none;
        if (closes == none) throw InputError(fmt::format("no {} closes it", closing));
        line = std::min({opens, closes, divides});
        depth += line == opens ? 1 : -1;
        if (depth < 0) return line;
    }
}

bool SiemensFlow::follow(const std::string& name, DialectScanner& in) {
    if (name == "GOTO" || name == "GOTOF" || name == "GOTOB") {
        walk_.goTo(target(name, in));
    } else if (name == "IF") {
        const bool holds = formulas_.condition(in);
        if (!in.done()) {
            const std::string jump = in.name();
            if (const std::size_t line = target(jump, in); holds) walk_.goTo(line);
        } else if (!holds) {
            walk_.goTo(closingOf("IF", "ENDIF", "ELSE") + 1);
        }
    } else if (name == "ELSE") {
        walk_.goTo(closingOf("IF", "ENDIF", "ENDIF") + 1);
    } else if (name == "WHILE") {
        if (formulas_.condition(in))
            loops_.push_back(walk_.here());
        else
            walk_.goTo(closingOf("WHILE", "ENDWHILE", "ENDWHILE") + 1);
    } else if (name == "ENDWHILE") {
        if (loops_.empty()) throw InputError("it closes a loop that was not opened");
        walk_.goTo(loops_.back());
        loops_.pop_back();
    } else if (name == "REPEAT") {
        repeat(in);
    } else if (name != "ENDIF") {
        return false;
    }
    if (machine_.exact() || !in.done()) in.fail();
    return true;
}

bool SiemensFlow::call(const std::string& name, DialectScanner& in) {
    const double times = timesIn(in, formulas_);
    const std::optional<std::size_t> heading = walk_.first('%' + name);
    if (heading && times >= 1) {
        walk_.call(*heading + 1, times);
        ends_.emplace_back();
    }
    return heading.has_value();
}

bool SiemensFlow::leave() {
    if (ends_.empty()) return false;
    if (walk_.leave()) ends_.pop_back();
    return true;
}

}  // namespace burin
