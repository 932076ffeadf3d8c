#include "core/verify/prove.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/verify/checks.h"

namespace burin {
namespace {

/// Of each run of neighbouring blocks with the same kind of fault, the worst; deepest first.
std::vector<Finding> gathered(std::vector<Finding> findings) {
    std::ranges::stable_sort(findings, {}, [](const Finding& f) { return std::pair(f.kind, f.block); });
    std::vector<Finding> worst;
    for (std::size_t i = 0; i < findings.size(); ++i) {
        const Finding& finding = findings[i];
        const bool continues =
            i > 0 && findings[i - 1].kind == finding.kind && findings[i - 1].block + 1 >= finding.block;
        if (!continues)
            worst.push_back(finding);
        else if (finding.depth > worst.back().depth)
            worst.back() = finding;
    }
    std::ranges::stable_sort(worst, std::greater(), &Finding::depth);
    return worst;
}

}  // namespace

Proof prove(const Program& program, const ProofScene& scene, const Context& context) {
    std::vector<Finding> findings;
    for (std::size_t i = 0; i < program.blocks.size(); ++i) {
        const Block& block = program.blocks[i];
        if (!scene.tools.contains(block.tool))
            throw InputError(fmt::format("line {}: there is no tool T{}", block.line, block.tool));
        if (block.move.kind != MoveKind::Rapid && !block.spindleOn)
            findings.push_back({FindingKind::SpindleOff, 0, i, block.line, block.from});
    }
    // The stock must be cut in order, so one worker does that while the others check the part.
    Proof proof;
    std::vector<Finding> inStock;
    if (scene.stock)
        sideBySide([&] { inStock = checkAgainstStock(program, scene, context); },
                   [&] { proof = checkAgainstPart(program, scene, context.stage(0, 0)); });
    else
        proof = checkAgainstPart(program, scene, context);
    findings.insert(findings.end(), proof.findings.begin(), proof.findings.end());
    findings.insert(findings.end(), inStock.begin(), inStock.end());
    proof.findings = gathered(std::move(findings));
    return proof;
}

}  // namespace burin
