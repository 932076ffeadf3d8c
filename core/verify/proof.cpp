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
        case FindingKind::Concave:
            return "Concave gouge: cutter sinks in";
        case FindingKind::Convex:
            return "Convex gouge: move clips an edge";
        case FindingKind::Side:
            return "Side gouge: flank cuts a wall";
        case FindingKind::Fixture:
            return "Tool hits a fixture";
        case FindingKind::Dogleg:
            return "Rapid is clear only as a straight line; a dogleg may hit";
        case FindingKind::Unplaced:
            return "Move from or to an unknown place is below the top";
        case FindingKind::Unchecked:
            return "Not checked: the tool's axis turns";
        case FindingKind::TravelX:
            return "Move is beyond the machine's X travel";
        case FindingKind::TravelY:
            return "Move is beyond the machine's Y travel";
        case FindingKind::TravelZ:
            return "Move is beyond the machine's Z travel";
        case FindingKind::TooFastFeed:
            return "Feed is above the machine's top feed";
        case FindingKind::TooFastSpindle:
            return "Spindle speed is above the machine's top speed";
        case FindingKind::SpindleOff:
            break;
    }
    return "Feed move with the spindle stopped";
}

std::string_view keyOf(FindingKind kind) {
    constexpr std::array kKeys{"gouge",       "holder",   "holder-in-stock", "rapid-in-stock", "beyond-flutes",
                               "spindle-off", "concave",  "convex",          "side",           "fixture",
                               "dogleg",      "unplaced", "unchecked",       "travel-x",       "travel-y",
                               "travel-z",    "top-feed", "top-speed"};
    static_assert(kKeys.size() == std::size_t(FindingKind::TooFastSpindle) + 1);
    return kKeys[std::size_t(kind)];
}

std::string describe(const Finding& finding) {
    const std::string depth = finding.depth > 0 ? fmt::format(" by {} mm", formatNumber(finding.depth, 4)) : "";
    return fmt::format("Line {}: {}{} at X{} Y{} Z{}", finding.line, titleOf(finding.kind), depth,
                       formatNumber(finding.position.x(), 3), formatNumber(finding.position.y(), 3),
                       formatNumber(finding.position.z(), 3));
}

}  // namespace burin
