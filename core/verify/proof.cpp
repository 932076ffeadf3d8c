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
            return "Feed is above the machine's maximum feed";
        case FindingKind::TooFastSpindle:
            return "Spindle speed is above the machine's maximum";
        case FindingKind::SpindleReversed:
            return "Cut with the spindle reversed";
        case FindingKind::LengthOffset:
            return "Length offset is not the tool's own";
        case FindingKind::LowChange:
            return "Tool change has no room for the longest tool";
        case FindingKind::MachineBody:
            return "Tool or head hits the table or trunnion";
        case FindingKind::Breaks:
            return "Cut would break the tool";
        case FindingKind::Power:
            return "Cut needs more than the spindle's power";
        case FindingKind::Plunge:
            return "Straight plunge is too heavy";
        case FindingKind::Bends:
            return "Tool bends";
        case FindingKind::PartFreed:
            return "Part is cut loose";
        case FindingKind::LooseSlug:
            return "Loose slug drops beside the cutter";
        case FindingKind::PoorGrip:
            return "Jaws have too little flat stock to grip";
        case FindingKind::SpindleOff:
            break;
    }
    return "Feed move with the spindle stopped";
}

std::string_view keyOf(FindingKind kind) {
    constexpr std::array kKeys{"gouge",         "holder",       "holder-in-stock",  "rapid-in-stock",
                               "beyond-flutes", "spindle-off",  "concave",          "convex",
                               "side",          "fixture",      "dogleg",           "unplaced",
                               "unchecked",     "travel-x",     "travel-y",         "travel-z",
                               "top-feed",      "top-speed",    "spindle-reversed", "length-offset",
                               "low-change",    "machine-body", "breaks",           "power",
                               "plunge",        "bends",        "part-freed",       "loose-slug",
                               "poor-grip"};
    static_assert(kKeys.size() == std::size_t(FindingKind::PoorGrip) + 1);
    return kKeys[std::size_t(kind)];
}

std::string nameOf(const Finding& finding) { return fmt::format("{}:T{}", keyOf(finding.kind), finding.tool); }

std::string figureOf(const Finding& finding) {
    switch (finding.kind) {
        case FindingKind::Breaks:
            return fmt::format("{:.0f} MPa", finding.figure);
        case FindingKind::Power:
            return formatNumber(finding.figure, 2) + " kW";
        case FindingKind::Plunge:
            return formatNumber(finding.figure, 3) + " mm a tooth";
        case FindingKind::LooseSlug:
            return fmt::format("{:.0f} mm³", finding.figure);
        case FindingKind::PoorGrip:
            return fmt::format("{:.0f} mm²", finding.figure);
        default:
            return "";
    }
}

std::string describe(const Finding& finding) {
    std::string depth;
    if (finding.depth > 0)
        depth =
            fmt::format(finding.kind == FindingKind::Plunge ? fmt::runtime(" for {} mm") : fmt::runtime(" by {} mm"),
                        formatNumber(finding.depth, 4));
    if (const std::string figure = figureOf(finding); !figure.empty()) depth += " (" + figure + ")";
    return fmt::format("Line {}: {}{} at X{} Y{} Z{}", finding.line, titleOf(finding.kind), depth,
                       formatNumber(finding.position.x(), 3), formatNumber(finding.position.y(), 3),
                       formatNumber(finding.position.z(), 3));
}

}  // namespace burin
