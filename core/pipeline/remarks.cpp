#include "core/pipeline/remarks.h"

#include <fmt/format.h>

#include "core/base/number.h"

namespace burin {
namespace {

std::string remarkOn(std::string_view label, const Finding& finding) {
    std::string figure = figureOf(finding);
    if (figure.empty() && finding.depth > 0) figure = formatNumber(finding.depth, 2) + " mm";
    for (const auto& [mark, plain] : {std::pair<std::string_view, char>("²", '2'), {"³", '3'}})
        if (figure.ends_with(mark)) figure.replace(figure.size() - mark.size(), mark.size(), 1, plain);
    return fmt::format("{} T{} {} - {}{}{}", label, finding.tool, keyOf(finding.kind), titleOf(finding.kind),
                       figure.empty() ? "" : ", ", figure);
}

}  // namespace

std::vector<std::string> remarksOn(const Proof& proof) {
    std::vector<std::string> remarks;
    for (const Omission& omission : proof.unchecked) remarks.push_back("Unchecked - " + omission.text);
    for (const Finding& finding : proof.cautions) remarks.push_back(remarkOn("Warning", finding));
    for (const Finding& finding : proof.accepted) remarks.push_back(remarkOn("Accepted", finding));
    return remarks;
}

}  // namespace burin
