#include "core/compat/proving.h"

#include <limits>

namespace burin {
namespace {

VerifyScene joined(std::span<const IndexedScene> scenes, double turningRadius) {
    VerifyScene whole{.turningRadius = turningRadius};
    for (const IndexedScene& each : scenes) {
        whole.tools.insert(each.scene.tools.begin(), each.scene.tools.end());
        whole.tolerance = each.scene.tolerance;
        whole.straightRapids = each.scene.asWritten;
        SetupScene& setup = whole.setups.emplace_back(each.endOperation, each.angles, each.clamping, each.scene.guards,
                                                      each.scene.stock, each.makeTree);
        if (setup.guards.empty()) setup.guards.emplace_back();
    }
    return whole;
}

IndexedScene alone(const ProofScene& scene) {
    return {.endOperation = std::numeric_limits<std::size_t>::max(), .scene = scene};
}

void giveReleasedKinds(std::vector<Finding>& findings, const ProofScene& scene) {
    using enum FindingKind;
    if (scene.asWritten) std::erase_if(findings, [](const Finding& finding) { return finding.kind == Unplaced; });
    for (Finding& finding : findings) {
        if (finding.kind == Concave || finding.kind == Convex || finding.kind == Side) finding.kind = Gouge;
        if (finding.kind == Dogleg || finding.kind == Unplaced) finding.kind = scene.stock ? RapidInStock : Gouge;
    }
}

Proof faultsAgainst(const Program& program, const ProofScene& scene, const Context& context) {
    const IndexedScene indexed = alone(scene);
    Verdict verdict = verify(program, joined({&indexed, 1}, 0), context);
    std::erase_if(verdict.faults, [](const Finding& fault) { return fault.kind == FindingKind::SpindleOff; });
    giveReleasedKinds(verdict.faults, scene);
    return {verdict.proof.gouge, std::move(verdict.faults)};
}

}  // namespace

Proof prove(const Program& program, const ProofScene& scene, const Context& context) {
    const IndexedScene indexed = alone(scene);
    return proveIndexed(program, {&indexed, 1}, 0, context);
}

Proof checkAgainstPart(const Program& program, const ProofScene& scene, const Context& context) {
    ProofScene partAlone = scene;
    partAlone.stock.reset();
    return faultsAgainst(program, partAlone, context);
}

std::vector<Finding> checkAgainstStock(const Program& program, const ProofScene& scene, const Context& context) {
    ProofScene stockAlone = scene;
    stockAlone.guards.clear();
    return faultsAgainst(program, stockAlone, context).findings;
}

Proof proveIndexed(const Program& program, std::span<const IndexedScene> scenes, double turningRadius,
                   const Context& context) {
    if (scenes.empty()) return {};
    Proof proof = verify(program, joined(scenes, turningRadius), context).proof;
    giveReleasedKinds(proof.findings, scenes[0].scene);
    return proof;
}

void intoPartFrame(std::span<const IndexedScene> scenes, Program& program, Proof& proof) {
    intoPartFrame(joined(scenes, 0).setups, program, proof);
}

}  // namespace burin
