#include "core/verify/proof.h"

#include <fmt/format.h>

#include "core/base/number.h"

namespace burin {

std::string_view titleOf(FindingKind kind) {
    switch (kind) {
        case FindingKind::Gouge:
            return "Cutter gouges the part";
        case FindingKind::Holder:
            return "Shank or holder hits the part";
        case FindingKind::HolderInStock:
            return "Shank or holder hits the stock";
        case FindingKind::RapidInStock:
            return "Rapid runs through the stock";
        case FindingKind::BeyondFlutes:
            return "Cut is deeper than the flutes";
        case FindingKind::SpindleOff:
            break;
    }
    return "Feed move with the spindle stopped";
}

std::string describe(const Finding& finding) {
    const std::string depth = finding.depth > 0 ? fmt::format(" by {} mm", formatNumber(finding.depth, 4)) : "";
    return fmt::format("Line {}: {}{} at X{} Y{} Z{}", finding.line, titleOf(finding.kind), depth,
                       formatNumber(finding.position.x(), 3), formatNumber(finding.position.y(), 3),
                       formatNumber(finding.position.z(), 3));
}

}  // namespace burin
