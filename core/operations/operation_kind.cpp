#include "core/operations/operation_kind.h"

namespace burin {

void OperationSettings::declareHead(Form& form) {
    using enum ParameterType;
    form.group("Operation")
        .add(name, Text, "name", "Name", std::string(), "Shown in the job and in the program's comments.")
        .number(tool, Integer, "tool", "Tool", 1, 1, 9999, "The number of the tool that cuts.")
        .number(setup, Integer, "setup", "Set-up", 1, 1, 9999, "The number of the further set-up that it works in.")
        .unset("Upright")
        .add(enabled, Flag, "enabled", "Enabled", true, "Whether the program includes this operation.")
        .group("Passes");
}

void OperationSettings::declareAllowance(Form& form, double initial) {
    form.length(allowance, "allowance", "Stock to leave", initial, -5, 100,
                "Material left on the part for a later operation.");
}

void OperationSettings::declareLimits(Form& form, bool withBottom) {
    using enum ParameterType;
    if (withBottom) area.declare(form);
    form.group("Limits");
    if (withBottom)
        form.length(bottom, "bottom", "Bottom", 0, -1e6, 1e6, "The tip goes no lower than this height.")
            .unset("Part's lowest point");
    form.add(boundary, Rectangle, "boundary", "Boundary", {}, "The tool's axis cuts only inside this rectangle.")
        .unset("Whole part")
        .add(boundaryFile, Path, "boundary_file", "Boundary drawing", {},
             "The tool's axis cuts only inside this DXF, SVG or JSON region, in work coordinates.")
        .unset("None")
        .length(holderClearance, "holder_clearance", "Holder clearance", 0.5, 0, 100,
                "The shank and holder keep this far from the part.")
        .length(tolerance, "own_tolerance", "Tolerance", 0.01, 0.001, 1, "This operation's own, in place of the job's.")
        .unset("The job's")
        .length(smoothing, "smoothing", "Smoothing", 0.002, 0.0001, 10,
                "How far the control may round corners. Without it, a fifth of the tolerance, or in roughing of the "
                "stock to leave.")
        .unset("Automatic");
}

void OperationSettings::declareTop(Form& form) {
    using enum AxisAim::Kind;
    form.length(highest, "top", "Top", 0, -1e6, 1e6, "The tip cuts no higher than this height.")
        .unset("Part's highest point")
        .group("Tool axis")
        .choice(aim.kind, {Fixed, Free, LeadAndLean, TowardPoint, Rotary}, "axis", "Tool axis",
                "fixed=Fixed|auto=Five axes, automatic|lead=Lead and lean|point=Toward a point|rotary=Four-axis rotary",
                "Unless it is fixed, a ball leans as it must to keep the shank and holder clear. Automatic moves the "
                "rotary axes as little as it can.")
        .number(aim.lead, ParameterType::Angle, "lead_angle", "Lead", 15, -80, 80,
                "How far the tool leans forward from the surface's normal.")
        .when("axis", "lead")
        .number(aim.lean, ParameterType::Angle, "lean_angle", "Lean", 0, -80, 80,
                "How far the tool leans to the left of its travel.")
        .when("axis", "lead")
        .add(aim.point, ParameterType::Point, "axis_point", "Point", {},
             "The holder points at this place, in work coordinates.")
        .unset("Not given")
        .when("axis", "point")
        .number(aim.tilt, ParameterType::Angle, "rotary_tilt", "Tilt", 90, -180, 180,
                "The tilting axis stays at this angle, and only C moves.")
        .when("axis", "rotary")
        .group("Limits");
}

void OperationSettings::declareLinking(Form& form) {
    form.group("Linking").choice(localRapids, {true, false}, "rapids", "Rapids",
                                 "local=Minimum retract|safe=At the safe height",
                                 "How high the tool travels between passes.");
}

void OperationSettings::declareLead(Form& form, double initial) {
    form.length(lead, "lead", "Lead radius", initial, 0, 100,
                "The arc by which the tool comes into a pass and leaves it.");
}

void OperationSettings::declareFeeds(Form& form, bool byLoad) {
    using enum ParameterType;
    form.group("Feeds and speed")
        .number(feeds.cut, Feed, "feed", "Feed", 1000, 1, 100000, "The feed while cutting.")
        .number(feeds.plunge, Feed, "plunge_feed", "Plunge feed", 300, 1, 100000, "The feed on the way down to a pass.")
        .number(speed, Speed, "speed", "Spindle speed", 10000, 1, 200000, "Clockwise.")
        .choice(coolant, {Coolant::Off, Coolant::Flood, Coolant::Mist}, "coolant", "Coolant",
                "off=Off|flood=Flood|mist=Mist", "The coolant for this operation.");
    if (!byLoad) return;
    form.choice(feedByLoad, {false, true}, "feeds", "Feeds", "fixed=As given|load=By load",
                "By load, the feed above gives the thickest chip. Where the cut is thinner the tool runs faster, and "
                "slower where the force, the power or the bending asks. It needs stock.")
        .number(mostFeed, Feed, "most_feed", "Maximum feed", 0, 1, 100000, "Of this tool.")
        .unset("The machine's")
        .when("feeds", "load")
        .number(mostForce, Number, "most_force", "Maximum force, N", 0, 0.1, 1e5,
                "The mean cutting force, as for a light machine or a weak grip.")
        .unset("What the tool bears")
        .when("feeds", "load")
        .length(mostDeflection, "most_deflection", "Maximum bending", 0, 0.001, 10, "Of the tool's tip.")
        .unset("From the stock to leave")
        .when("feeds", "load");
}

}  // namespace burin
