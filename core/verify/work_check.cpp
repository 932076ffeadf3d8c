#include "core/verify/work_check.h"

#include <algorithm>

#include "core/verify/open_edges.h"

namespace burin {

std::vector<Finding> WorkCheck::run(const UprightFrame& frame, StockField& stock, const Context& context) {
    stock.watchParting();
    std::vector<Finding> faults = faultsInStock(frame, scene_, stock, load_, context);
    holding_.judge(frame, stock, context.stage(1, 1));
    return faults;
}

void WorkCheck::finish(Proof& proof, const Context& context) {
    if (const std::optional<Omission> unheld = unheldIn(scene_)) proof.unchecked.push_back(*unheld);
    if (const std::optional<Omission> torn = openEdgeMet(program_, scene_, context)) proof.unchecked.push_back(*torn);
    for (const auto& found : {holding_.finish(proof), load_.finish(proof)}) {
        for (const auto& [finding, refuses] : found) {
            const auto isNamed = [&own = finding](const std::string& name) {
                return name == nameOf(own) || name == keyOf(own.kind);
            };
            if (std::ranges::any_of(scene_.accepted, isNamed))
                proof.accepted.push_back(finding);
            else if (refuses)
                proof.findings.push_back(finding);
            else
                proof.cautions.push_back(finding);
        }
    }
}

}  // namespace burin
