#include "core/nc/read/klartext_flow.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/text.h"
#include "core/nc/read/gcode_statement.h"

namespace burin {
namespace {

/// LBL1, or LBL"NAME".
std::vector<std::string> labelsOfKlartext(std::string_view line) {
    std::string code = bareCode(line);
    code.erase(0, code.find_first_not_of("/0123456789"));
    return code.starts_with("LBL") ? std::vector{code} : std::vector<std::string>();
}

}  // namespace

KlartextFlow::KlartextFlow(LineWalk& walk, GcodeMachine& machine, Formulas& formulas)
    : walk_(walk), machine_(machine), formulas_(formulas) {
    walk.labelWith(labelsOfKlartext);
}

std::size_t KlartextFlow::lineOfLabel(DialectScanner& in) {
    const std::string name = in.peek() == '"' ? '"' + bareCode(in.quoted()) + '"' : formatNumber(formulas_.operand(in));
    const std::optional<std::size_t> line = walk_.first("LBL" + name);
    if (!line || name == "0") throw InputError(fmt::format("the label {} is not found", excerpt(name)));
    return *line;
}

void KlartextFlow::assign(DialectScanner& in) {
    const std::string name = in.name();
    in.expect("=");
    if (!name.starts_with("QS")) formulas_.set(name, formulas_.formula(in));
    if (!name.starts_with("QS") && !in.done()) in.fail();
}

void KlartextFlow::callFunction(DialectScanner& in) {
    const double number = in.number();
    in.expect(":");
    if (number >= 9 && number <= 12) {
        in.expect("IF");
        const bool holds = formulas_.condition(in);
        in.expect("GOTO LBL");
        if (const std::size_t line = lineOfLabel(in); holds) walk_.goTo(line);
    } else if (number <= 13) {
        assign(in);
    } else if (number != 15 && number != 16) {  // Those two print.
        machine_.leaveUnchecked(fmt::format("FN {} reads or sets what only the control knows.", formatNumber(number)));
    }
}

bool KlartextFlow::follow(DialectScanner& in) {
    if (machine_.exact()) return false;
    if (in.take("LBL")) {
        if (in.maybeNumber() == 0 && walk_.depth() > 0) walk_.leave();
    } else if (in.take("CALL LBL")) {
        const std::size_t line = lineOfLabel(in);
        if (!in.take("REP"))
            walk_.call(line);
        else if (walk_.again(formulas_.operand(in)))
            walk_.goTo(line);
    } else if (in.take("CALL PGM")) {
        machine_.leaveUnchecked(fmt::format("the program {} is not in the file, so what it does is not checked.",
                                            excerpt(trim(in.rest()))));
    } else if (in.take("FN")) {
        callFunction(in);
    } else if (in.peek() == 'Q') {
        assign(in);
    } else {
        return false;
    }
    return true;
}

}  // namespace burin
